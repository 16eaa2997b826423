package dev.authstarter.issuer.internal.client;

import java.util.List;

import dev.authstarter.issuer.internal.protocol.OAuthException;
import dev.authstarter.issuer.internal.protocol.OAuthParameters;

/** Grants the scopes and audiences that the client is listed for. */
public final class DefaultScopeResolver implements ScopeResolver {

	@Override
	public Grant resolve(Grant grant, OAuthParameters parameters, Client client) {
		return resolve(grant, parameters.scopes(), parameters.spaceDelimited("audience"), client);
	}

	public Grant resolve(Grant grant, List<String> scopes, List<String> audiences, Client client) {
		OAuthException.requireAll(scopes, client::mayHaveScope, "invalid_scope",
				"The client is not listed for the scope ");
		OAuthException.requireAll(audiences, client::mayHaveAudience, "invalid_target",
				"The client is not listed for the audience ");
		return grant.with(Grant.SCOPES, scopes).with(Grant.AUDIENCES, audiences);
	}

	@Override
	public Grant restrict(Grant grant, OAuthParameters form, Client client) {
		return grant.with(Grant.SCOPES, grant.scopes().stream().filter(client::mayHaveScope).toList())
			.with(Grant.AUDIENCES, grant.audiences().stream().filter(client::mayHaveAudience).toList())
			.with(Grant.RESOURCE, null);
	}

	@Override
	public List<String> refreshScopes(Grant grant, OAuthParameters form, Client client) {
		return form.scopes();
	}

}
