package dev.authstarter.issuer.internal;

import java.util.Map;
import java.util.Optional;

import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;

/**
 * Answers a validated authorization request, with an existing sign-in or by beginning a
 * flow. The first bean in order that supports the client is used.
 */
public interface AuthorizationProcessor {

	/** Called on every processor first; a reply ends the request. */
	default Optional<Reply> beforeValidation(RouteRequest routeRequest) {
		return Optional.empty();
	}

	boolean supports(Client client);

	/**
	 * Answers the request, or begins a flow for it.
	 * @param extra the parameters that are meant for the provider and the handler
	 * @throws OAuthException to refuse the request
	 */
	Reply process(Client client, Grant grant, OAuthParameters parameters, Map<String, String> extra,
			RouteRequest routeRequest);

	/** Whether an error goes to the redirect URI, or to a local page. */
	default boolean mayRedirectError(Client client, OAuthException error) {
		return true;
	}

}
