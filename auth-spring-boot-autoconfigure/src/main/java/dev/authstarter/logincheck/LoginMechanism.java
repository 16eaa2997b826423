package dev.authstarter.logincheck;

/**
 * Names one of Spring Security's logins in {@link AllowMfaBypass}, or in lower case with
 * hyphens in {@code auth.second-factor.allow-bypass}. A subclass of one of Spring
 * Security's filters counts as that filter.
 */
public enum LoginMechanism {

	/** {@code formLogin}. */
	FORM_LOGIN,

	/** {@code httpBasic}. */
	HTTP_BASIC,

	/** {@code DigestAuthenticationFilter}. */
	HTTP_DIGEST,

	/** {@code rememberMe}. */
	REMEMBER_ME,

	/** {@code oauth2Login}. */
	OAUTH2_LOGIN,

	/** {@code saml2Login}. */
	SAML2_LOGIN,

	/** {@code CasAuthenticationFilter}. */
	CAS,

	/** {@code oneTimeTokenLogin}. */
	ONE_TIME_TOKEN,

	/** {@code webAuthn}. */
	WEBAUTHN,

	/** {@code x509}. */
	X509,

	/** {@code jee}, and any other {@code AbstractPreAuthenticatedProcessingFilter}. */
	PRE_AUTHENTICATION,

	/**
	 * Any other {@code AbstractAuthenticationProcessingFilter} or
	 * {@code AuthenticationFilter}.
	 */
	CUSTOM_FILTER,

	/** A call to {@code HttpServletRequest.login}. */
	SERVLET_LOGIN,

	/** Your own code that saves a {@code SecurityContext} in the {@code HttpSession}. */
	SAVED_CONTEXT

}
