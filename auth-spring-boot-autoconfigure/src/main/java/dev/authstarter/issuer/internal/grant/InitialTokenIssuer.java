package dev.authstarter.issuer.internal.grant;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import com.nimbusds.oauth2.sdk.AccessTokenResponse;
import com.nimbusds.oauth2.sdk.GrantType;
import com.nimbusds.oauth2.sdk.token.RefreshToken;
import com.nimbusds.oauth2.sdk.token.Tokens;
import dev.authstarter.issuer.ListedClient;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.client.GrantValidator;
import dev.authstarter.issuer.internal.client.ResourceRules;
import dev.authstarter.issuer.internal.protocol.OAuthParameters;
import dev.authstarter.issuer.internal.token.ClientTokenService;
import dev.authstarter.issuer.internal.token.CodeOrRefreshToken;
import dev.authstarter.issuer.internal.token.RefreshTokenCodec;
import dev.authstarter.issuer.internal.token.RefreshTokenRotation;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;

/** Pays out a session's first tokens, for a code or a device. */
public final class InitialTokenIssuer {

	private final RefreshTokenCodec refreshTokens;

	private final ClientTokenService tokens;

	private final SessionRepository sessions;

	private final ResourceRules resources;

	private final GrantValidator grantValidator;

	public InitialTokenIssuer(RefreshTokenCodec refreshTokens, ClientTokenService tokens, SessionRepository sessions,
			ResourceRules resources, GrantValidator grantValidator) {
		this.refreshTokens = refreshTokens;
		this.tokens = tokens;
		this.sessions = sessions;
		this.resources = resources;
		this.grantValidator = grantValidator;
	}

	/** For a grant that has no authorization code. */
	public Optional<AccessTokenResponse> issue(SessionRepository.Snapshot snapshot, Client client,
			OAuthParameters form) {
		return issue(snapshot, this.refreshTokens.newCode(snapshot.row().id(), client.isThirdParty()), client, form);
	}

	/** Empty if another request got there first. */
	public Optional<AccessTokenResponse> issue(SessionRepository.Snapshot snapshot, CodeOrRefreshToken code,
			Client client, OAuthParameters form) {
		SessionRow row = snapshot.row();
		boolean refreshes = client.mayUse(GrantType.REFRESH_TOKEN);
		Grant allowed = this.resources.restrict(Grant.of(row).orElseThrow(), form, client);
		// With no refresh token, the session ends with its access token.
		Grant grant = refreshes ? allowed : allowed.withRefreshTtl(Duration.ofSeconds(1));
		CodeOrRefreshToken refresh = this.refreshTokens.successor(code);
		Grant kept = new RefreshTokenRotation(refresh.generation(), this.refreshTokens.hash(refresh), List.of())
			.applyTo(grant.with(Grant.NONCE, null).with(Grant.BACKCHANNEL_LOGOUT, getsLogoutTokens(client, grant)));
		SessionRow next = this.tokens.rotated(row,
				new SessionCodec.Encoded(row.type(), row.properties(), row.subject()), kept);
		this.grantValidator.validate(next, grant);
		Tokens paid = new Tokens(this.tokens.accessToken(next, grant, refresh.generation()),
				refreshes ? new RefreshToken(refresh.value()) : null);
		Map<String, Object> idToken = grant.scopes().contains("openid")
				? Map.of("id_token", this.tokens.idToken(next, grant, client)) : Map.of();
		return this.sessions.update(snapshot, next) ? Optional.of(new AccessTokenResponse(paid, idToken))
				: Optional.empty();
	}

	private static boolean getsLogoutTokens(Client client, Grant grant) {
		ListedClient listing = client.listing();
		return !grant.isThirdParty() && grant.scopes().contains("openid") && listing != null
				&& listing.backchannelLogoutUri().isPresent();
	}

}
