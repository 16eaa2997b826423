package dev.authstarter.provider.oauth2.internal;

/** The client authentication method at the token endpoint (RFC 6749 §2.3.1). */
enum OAuth2ClientAuthMethod {

	/** {@code client_secret_basic}. */
	BASIC,

	/** {@code client_secret_post}. */
	POST,

	/** A public client, which has only PKCE. */
	NONE

}
