package dev.authstarter.issuer.internal.client;

import java.util.List;

import dev.authstarter.issuer.internal.protocol.OAuthException;
import dev.authstarter.issuer.internal.protocol.OAuthParameters;

/** Decides which scopes, audiences and resource a client gets. */
public interface ScopeResolver {

	/**
	 * Adds what an authorization or token request asks for.
	 * @throws OAuthException if the client may not have it
	 */
	Grant resolve(Grant grant, OAuthParameters parameters, Client client);

	/** Removes what the client has lost the right to since the sign-in. */
	Grant restrict(Grant grant, OAuthParameters form, Client client);

	/** The scopes that a refresh narrows its access token to; empty to keep them all. */
	List<String> refreshScopes(Grant grant, OAuthParameters form, Client client);

}
