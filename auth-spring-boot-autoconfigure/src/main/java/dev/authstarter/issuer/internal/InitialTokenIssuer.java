package dev.authstarter.issuer.internal;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import com.nimbusds.oauth2.sdk.AccessTokenResponse;
import com.nimbusds.oauth2.sdk.GrantType;
import com.nimbusds.oauth2.sdk.token.RefreshToken;
import com.nimbusds.oauth2.sdk.token.Tokens;
import dev.authstarter.issuer.ListedClient;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;

/** Issues a session's first tokens, for an authorization code or a device code. */
public final class InitialTokenIssuer {

	private final RefreshTokenCodec refreshTokens;

	private final ClientTokenService tokens;

	private final IdTokenGenerator idTokens;

	private final SessionRepository sessions;

	private final ScopeResolver scopes;

	public InitialTokenIssuer(RefreshTokenCodec refreshTokens, ClientTokenService tokens, IdTokenGenerator idTokens,
			SessionRepository sessions, ScopeResolver scopes) {
		this.refreshTokens = refreshTokens;
		this.tokens = tokens;
		this.idTokens = idTokens;
		this.sessions = sessions;
		this.scopes = scopes;
	}

	/** Empty if a concurrent request has redeemed the grant. */
	public Optional<AccessTokenResponse> issue(SessionRepository.Snapshot snapshot, Client client,
			OAuthParameters form) {
		return issue(snapshot, this.refreshTokens.newCode(snapshot.row().id(), client.isThirdParty()), client, form);
	}

	Optional<AccessTokenResponse> issue(SessionRepository.Snapshot snapshot, CodeOrRefreshToken code, Client client,
			OAuthParameters form) {
		SessionRow row = snapshot.row();
		this.tokens.requireActiveUser(row);
		boolean mayRefresh = client.mayUse(GrantType.REFRESH_TOKEN) && this.tokens.allowsRefreshToken(row);
		Grant allowed = this.scopes.restrict(Grant.of(row).orElseThrow(), form, client);
		// Without a refresh token, the session ends with its access token.
		Grant grant = mayRefresh ? allowed : allowed.withRefreshTtl(Duration.ofSeconds(1));
		CodeOrRefreshToken refresh = this.refreshTokens.successor(code);
		Grant stored = new RefreshTokenRotation(refresh.generation(), this.refreshTokens.hash(refresh), List.of())
			.applyTo(grant.with(Grant.NONCE, null).with(Grant.BACKCHANNEL_LOGOUT, getsLogoutTokens(client, grant)));
		SessionRow next = this.tokens.extend(row, new SessionCodec.Encoded(row.type(), row.properties(), row.subject()),
				stored);
		Tokens issued = new Tokens(this.tokens.accessToken(next, grant, refresh.generation()),
				mayRefresh ? new RefreshToken(refresh.value()) : null);
		Map<String, Object> idToken = grant.scopes().contains("openid")
				? Map.of("id_token", this.idTokens.generate(next, grant, client)) : Map.of();
		return this.sessions.update(snapshot, next) ? Optional.of(new AccessTokenResponse(issued, idToken))
				: Optional.empty();
	}

	private static boolean getsLogoutTokens(Client client, Grant grant) {
		ListedClient listing = client.listing();
		return !grant.isThirdParty() && grant.scopes().contains("openid") && listing != null
				&& listing.backchannelLogoutUri().isPresent();
	}

}
