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
 * <p>
 * Instances are immutable, so each method returns a modified copy. Only the starter
 * implements this interface.
 */
public interface SignInSuccessHandler extends AuthenticationSuccessHandler {

	/**
	 * Returns a copy whose identities have this provider. With the name of a
	 * {@code spring-security} provider, the login's name is a user name in that store.
	 * @param name a name that {@link SignIns} allows
	 */
	SignInSuccessHandler provider(String name);

	/**
	 * Returns a copy that builds the identity with this converter.
	 * @param converter builds the identity from the login
	 */
	SignInSuccessHandler identityConverter(Converter<Authentication, Identity> converter);

}
