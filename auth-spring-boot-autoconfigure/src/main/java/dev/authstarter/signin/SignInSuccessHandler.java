package dev.authstarter.signin;

import org.springframework.core.convert.converter.Converter;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.authentication.AuthenticationSuccessHandler;

/**
 * Turns a Spring Security login, such as SAML, CAS, {@code oauth2Login},
 * {@code oneTimeTokenLogin} or {@code formLogin}, into a {@linkplain SignIns sign-in}
 * with the starter's policies, MFA and session.
 *
 * <pre class="code">
 * http.with(AuthConfigurer.sessions())
 *     .saml2Login((saml) -&gt; saml.successHandler(signIns.successHandler()));
 * </pre>
 *
 * <h2>What is cleared</h2>
 * <p>
 * Spring Security has authenticated the browser before it calls a success handler, which
 * would bypass MFA. So the handler first removes the security context from the holder and
 * from the chain's repositories, the {@code HttpSession} from the chain's
 * {@code SessionRegistry}, and the remember-me cookie. If the login created a persistent
 * remember-me token, all of that user's tokens are removed. Every cookie that the
 * response already sets is dropped, except the {@code HttpSession}'s and
 * {@code XSRF-TOKEN}.
 *
 * <h2>The identity</h2>
 * <ul>
 * <li>The provider is the OAuth 2.0 or SAML registration id, and {@code external} for a
 * login without one. Give SAML and OAuth 2.0 registrations different ids.</li>
 * <li>The subject is OpenID Connect's {@code sub}, or else the login's name. Without a
 * registration id the name may have been typed, so all its spellings get one subject: an
 * LDAP entry's DN, the name that the only {@code UserDetailsService} bean has, or else
 * the name in lower case without accents.</li>
 * <li>An email address needs the claim {@code email_verified}.</li>
 * <li>The claims are the OAuth 2.0 user's attributes, {@code username} and
 * {@code authorities}. Authorities that start with {@code FACTOR_}, {@code SESSION_} or
 * {@code SCOPE_} are left out, since they describe the starter's own session.</li>
 * </ul>
 * <p>
 * The sign-in fails with {@code server_error}, and the log names the fix, if a
 * registration id is another provider's name, or if a login has no registration id and no
 * {@link #provider} while a {@code spring-security} provider exists. Unless
 * {@link #provider} names that provider, a login's user has another subject, and so other
 * MFA factors, than the store's user of the same name.
 *
 * <h2>The session</h2>
 * <p>
 * With no {@link SignInHandler}, the session has the login's name and authorities, and a
 * plain {@code User} as its principal. Nobody can be asked for them again, so the
 * identity gets no passkey, single sign-on or refresh token. That also holds with a
 * handler, unless an {@link #identityConverter} builds the identity.
 *
 * <p>
 * The {@code amr} is {@code fed} for SAML, CAS and OAuth 2.0, {@code pwd} for a password
 * and {@code email} for a one-time token. Only the first three may be posted cross-site
 * by default. The {@code auth_time} is the ID token's, or else now. As the success
 * handler of {@code rememberMe}, it exchanges an earlier cookie for a session that never
 * counts as recent. It is not for filters that continue the request afterwards, such as
 * pre-authentication and X.509.
 *
 * <p>
 * Instances are immutable, so each method returns a modified copy. Only the starter
 * implements this interface.
 */
public interface SignInSuccessHandler extends AuthenticationSuccessHandler {

	/**
	 * Returns a copy whose identities have this provider. With the name of a
	 * {@code spring-security} provider, the login's name is a user name in that store,
	 * <strong>whichever registration it came from</strong>. With any other name, a
	 * registration id and a colon go in front of the subject.
	 * @param name a name that {@link SignIns} allows
	 * @throws IllegalArgumentException if the name is not allowed
	 */
	SignInSuccessHandler provider(String name);

	/**
	 * Returns a copy that builds the identity with this converter.
	 * @param converter builds the identity from the login, and leaves its provider blank.
	 * The subject must be permanent, and the same for every spelling of a name. To refuse
	 * the user, it returns {@code null} or throws a {@link SignInException}
	 */
	SignInSuccessHandler identityConverter(Converter<Authentication, Identity> converter);

}
