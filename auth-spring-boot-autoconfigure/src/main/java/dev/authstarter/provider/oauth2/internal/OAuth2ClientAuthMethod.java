package dev.authstarter.provider.oauth2.internal;

/** How the client proves itself at the token endpoint (RFC 6749 §2.3.1). */
public enum OAuth2ClientAuthMethod {

	/** The secret goes in an HTTP Basic header. */
	BASIC,

	/** The secret goes in the form. */
	POST,

	/** A public client, which has only PKCE. */
	NONE

}
