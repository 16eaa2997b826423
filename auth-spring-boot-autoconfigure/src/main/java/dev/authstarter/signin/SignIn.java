package dev.authstarter.signin;

import java.util.Map;
import java.util.Optional;

import dev.authstarter.session.Session;
import jakarta.servlet.http.HttpServletRequest;

/**
 * A successful authentication, as it is passed to the {@link SignInHandler}, each
 * {@link SignInPolicy} and each {@link SignInCompletionHandler}.
 * <p>
 * Applications do not implement this interface, but can mock it to test a handler.
 */
public interface SignIn {

	/** Returns the authenticated user. */
	Identity identity();

	/**
	 * Returns the {@linkplain Flow#parameters() extra query and form parameters} of the
	 * flow, such as an invitation code or an OAuth client's custom authorization
	 * parameters. They are user input, so never look an account up by them.
	 */
	Map<String, String> parameters();

	/**
	 * Returns the id of the enterprise connection that signed the user in, or the tenant
	 * that a provider set with {@link Outcome.HandOff#tenant}, or else empty. The user
	 * cannot change the value, but a hand-off does not prove that the user belongs to the
	 * tenant.
	 * @see ProviderResolver
	 */
	Optional<String> tenant();

	/**
	 * Returns the id of the OAuth client that the user is signing in to, or empty for a
	 * sign-in to this application itself.
	 */
	Optional<String> clientId();

	/** Returns the current request, which completed the authentication. */
	HttpServletRequest request();

	/**
	 * Returns the session of the signed-in user who asked to link this sign-in method to
	 * their account, or empty for an ordinary sign-in.
	 * <p>
	 * It is present only if that session started the flow with a POST to
	 * {@code /auth/<provider>/authorize} from this origin or an allowed one, and the flow
	 * finished in the same browser. <strong>Link accounts by this method, never by the
	 * request's session cookie</strong>, because any site can start a sign-in with a GET.
	 * Store the link in a {@link SignInCompletionHandler}.
	 * <ul>
	 * <li>The session's sign-in must be no older than {@code auth.account.max-age} (10
	 * minutes by default), and must include MFA if the account has it. Otherwise the user
	 * is asked to re-authenticate first.</li>
	 * <li>If the session has ended by the time the flow finishes, the sign-in fails with
	 * {@code linking_session_ended} and the {@code SignInHandler} is not called.</li>
	 * <li>An API key or an OAuth client's token cannot start account linking.</li>
	 * </ul>
	 */
	Optional<Session<?>> startedBy();

	/**
	 * Returns the subject that owns the passkey if the user signed in with one, and
	 * otherwise empty.
	 * <p>
	 * {@link #identity()} and {@link #tenant()} are then those of the sign-in during
	 * which the passkey was added, so the handler finds the same account and can still
	 * reject it. If the handler returns a session with another subject, the sign-in fails
	 * with {@code invalid_passkey}. Look the account up by this subject if a passkey
	 * should keep working after the user has unlinked the original sign-in method.
	 */
	default Optional<String> passkeySubject() {
		return Optional.empty();
	}

	/**
	 * Returns whether the sign-in reuses an earlier authentication. That happens with
	 * single sign-on, and when a signed-in user authorizes a third-party client or a
	 * device.
	 * <p>
	 * Skip anything that should happen once per authentication, such as a welcome email.
	 * The identity has no {@linkplain Identity#tokens() tokens}, and {@link #startedBy()}
	 * is empty.
	 */
	default boolean remembered() {
		return false;
	}

	/**
	 * Returns whether this is a {@code client_credentials} grant. Such a sign-in passes
	 * the policies and the {@code SignInHandler}, but no MFA, {@link SignInStep} or
	 * {@link SignInCompletionHandler}.
	 */
	default boolean machine() {
		return false;
	}

	/**
	 * Returns the session record of {@link #startedBy()}, or empty if there is none or it
	 * is not of the given type. Prefer this method for account linking, so that another
	 * session type, such as an onboarding session, cannot link a sign-in method.
	 */
	default <T> Optional<T> startedBy(Class<T> type) {
		return startedBy().map(Session::properties).filter(type::isInstance).map(type::cast);
	}

}
