package dev.authstarter.logincheck.internal;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.internal.SpringFields;
import dev.authstarter.logincheck.LoginMechanism;
import dev.authstarter.signin.SignInSuccessHandler;
import jakarta.servlet.Filter;

import org.springframework.security.web.authentication.AbstractAuthenticationProcessingFilter;
import org.springframework.security.web.authentication.AuthenticationFilter;
import org.springframework.security.web.authentication.NullRememberMeServices;
import org.springframework.security.web.authentication.rememberme.RememberMeAuthenticationFilter;

/** A filter that authenticates users by one of Spring Security's own mechanisms. */
record LoginFilter(Filter filter, LoginMechanism mechanism) {

	private static final String SPRING_SECURITY = "org.springframework.security.";

	/** By simple name, since several are in optional libraries. */
	private static final Map<String, LoginMechanism> MECHANISMS = Map.ofEntries(
			Map.entry("UsernamePasswordAuthenticationFilter", LoginMechanism.FORM_LOGIN),
			Map.entry("BasicAuthenticationFilter", LoginMechanism.HTTP_BASIC),
			Map.entry("DigestAuthenticationFilter", LoginMechanism.HTTP_DIGEST),
			Map.entry("RememberMeAuthenticationFilter", LoginMechanism.REMEMBER_ME),
			Map.entry("OAuth2LoginAuthenticationFilter", LoginMechanism.OAUTH2_LOGIN),
			Map.entry("Saml2WebSsoAuthenticationFilter", LoginMechanism.SAML2_LOGIN),
			Map.entry("CasAuthenticationFilter", LoginMechanism.CAS),
			Map.entry("OneTimeTokenAuthenticationFilter", LoginMechanism.ONE_TIME_TOKEN),
			Map.entry("WebAuthnAuthenticationFilter", LoginMechanism.WEBAUTHN),
			Map.entry("X509AuthenticationFilter", LoginMechanism.X509),
			Map.entry("AbstractPreAuthenticatedProcessingFilter", LoginMechanism.PRE_AUTHENTICATION),
			Map.entry("AbstractAuthenticationProcessingFilter", LoginMechanism.CUSTOM_FILTER),
			Map.entry("AuthenticationFilter", LoginMechanism.CUSTOM_FILTER));

	/** The nearest of Spring Security's classes decides. */
	static Optional<LoginFilter> of(Filter filter) {
		if (isOfResourceServer(filter)) {
			return Optional.empty();
		}
		return Stream.<Class<?>>iterate(filter.getClass(), Objects::nonNull, Class::getSuperclass)
			.filter((type) -> type.getName().startsWith(SPRING_SECURITY))
			.flatMap((type) -> Stream.ofNullable(MECHANISMS.get(type.getSimpleName())))
			.findFirst()
			.map((mechanism) -> new LoginFilter(filter, mechanism));
	}

	/** {@code oauth2ResourceServer} reads DPoP tokens with the general-purpose filter. */
	private static boolean isOfResourceServer(Filter filter) {
		if (filter instanceof AuthenticationFilter general) {
			String converter = general.getAuthenticationConverter().getClass().getName();
			return converter.startsWith(SPRING_SECURITY) && converter.contains(".oauth2.server.resource.");
		}
		return false;
	}

	/** Whether every login that it accepts becomes a sign-in of the starter's. */
	boolean endsInSignIn() {
		if (this.filter instanceof AbstractAuthenticationProcessingFilter) {
			// With this flag, the application serves the request before the handler runs.
			return hasSignInHandler()
					&& !SpringFields.get(this.filter, "continueChainBeforeSuccessfulAuthentication", Boolean.class);
		}
		if (this.filter instanceof RememberMeAuthenticationFilter) {
			return hasSignInHandler();
		}
		return this.filter instanceof AuthenticationFilter general
				&& general.getSuccessHandler() instanceof SignInSuccessHandler;
	}

	boolean takesSuccessHandler() {
		return this.filter instanceof AbstractAuthenticationProcessingFilter
				|| this.filter instanceof RememberMeAuthenticationFilter || this.filter instanceof AuthenticationFilter;
	}

	boolean setsRememberMeCookie() {
		return this.filter instanceof AbstractAuthenticationProcessingFilter login
				&& !(login.getRememberMeServices() instanceof NullRememberMeServices);
	}

	/** The mechanism as the setting spells it. */
	String settingValue() {
		return MfaBypassProperties.nameOf(this.mechanism);
	}

	private boolean hasSignInHandler() {
		return SpringFields.find(this.filter, "successHandler", SignInSuccessHandler.class).isPresent();
	}

}
