package dev.authstarter.provider.springsecurity;

/**
 * The session record of a user from a {@code spring-security} provider. An application
 * without a {@link dev.authstarter.signin.SignInHandler SignInHandler} gets it
 * automatically, and a handler gets it from {@link SpringSecurityUsers}.
 * <p>
 * To Spring Security, such a session looks like a form login: the
 * {@code Authentication}'s name is the user name, it has the user's authorities, and its
 * principal is the application's own {@code UserDetails}. It is the user name if that is
 * what the {@code AuthenticationProvider} returned at this sign-in.
 * <ul>
 * <li>The principal is loaded when it is first asked for, at most once in a request. With
 * JPA it is loaded at the start of every request instead, so that it is never a managed
 * entity and auditing can read it during a flush.</li>
 * <li>Authorities are kept as their names. If they take more than 1,000 characters, they
 * are kept in the store instead of the token, and other services do not see them.</li>
 * <li>In an application with {@code auth.client.issuer}, the principal is a plain Spring
 * Security {@code User}.</li>
 * </ul>
 * <p>
 * The session type is {@code spring-security}. Only the starter implements this
 * interface.
 */
public interface UserDetailsSession {

	/** Returns the name of the provider whose store has the user. */
	String provider();

	/** Returns the user name, as the store has it. */
	String username();

}
