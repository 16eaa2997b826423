package dev.authstarter.issuer.internal.grant;

import com.nimbusds.oauth2.sdk.AccessTokenResponse;
import com.nimbusds.oauth2.sdk.GrantType;
import com.nimbusds.oauth2.sdk.token.BearerAccessToken;
import com.nimbusds.oauth2.sdk.token.Tokens;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.client.ScopeResolver;
import dev.authstarter.issuer.internal.protocol.OAuthException;
import dev.authstarter.issuer.internal.protocol.OAuthParameters;
import dev.authstarter.issuer.internal.token.ClientTokenService;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.signin.internal.Rejection;
import dev.authstarter.signin.internal.SessionRequest;
import dev.authstarter.signin.internal.completion.ApplicationHandlers;
import jakarta.servlet.http.HttpServletRequest;

/**
 * The {@code client_credentials} grant (RFC 6749 §4.4). The handler chooses the record,
 * and there is no refresh token.
 */
public final class ClientCredentialsTokenGrant implements TokenGrantHandler {

	private final MachineAuthenticator machines;

	private final ApplicationHandlers handlers;

	private final ClientTokenService tokens;

	private final ScopeResolver scopes;

	public ClientCredentialsTokenGrant(MachineAuthenticator machines, ApplicationHandlers handlers,
			ClientTokenService tokens, ScopeResolver scopes) {
		this.scopes = scopes;
		this.machines = machines;
		this.handlers = handlers;
		this.tokens = tokens;

	}

	@Override
	public GrantType type() {
		return GrantType.CLIENT_CREDENTIALS;
	}

	@Override
	public AccessTokenResponse redeem(HttpServletRequest request, OAuthParameters form) {
		MachineAuthenticator.Machine machine = this.machines.authenticate(request, form);
		Client client = machine.client().requireGrant(type());
		Grant grant = this.scopes.resolve(Grant.forClient(client), form, client);
		SignInResult result = this.handlers.handleMachine(machine.identity(), machine.parameters(), client.id(),
				request);
		if (!(result instanceof SessionRequest sessionRequest)) {
			throw new OAuthException("unauthorized_client", (result instanceof Rejection rejection) ? rejection.reason()
					: "The application gave this client no session");
		}
		SessionRow row = this.tokens.draft(sessionRequest,
				new SessionRow.Source(machine.identity().provider(), client.id(), Requests.userAgent(request)), grant);
		BearerAccessToken access = this.tokens.accessToken(row, grant, 0);
		this.tokens.save(row);
		this.handlers.publishSignedIn(row);
		return new AccessTokenResponse(new Tokens(access, null));
	}

}
