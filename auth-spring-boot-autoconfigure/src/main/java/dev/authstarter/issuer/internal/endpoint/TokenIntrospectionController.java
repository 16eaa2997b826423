package dev.authstarter.issuer.internal.endpoint;

import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenIntrospectionSuccessResponse;
import com.nimbusds.oauth2.sdk.id.Audience;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.oauth2.sdk.id.Subject;
import com.nimbusds.oauth2.sdk.token.AccessTokenType;
import dev.authstarter.internal.Bytes;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.ClientAuthenticator;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.protocol.OAuthException;
import dev.authstarter.issuer.internal.protocol.OAuthParameters;
import dev.authstarter.issuer.internal.token.CodeOrRefreshToken;
import dev.authstarter.issuer.internal.token.PairwiseSessionIds;
import dev.authstarter.issuer.internal.token.RefreshTokenCodec;
import dev.authstarter.issuer.internal.token.RefreshTokenRotation;
import dev.authstarter.issuer.resource.internal.ThirdPartyTokenGenerator;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.verification.SessionTokenClaims;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.token.internal.ResourceTokens;
import dev.authstarter.web.internal.route.RouteOptions;
import jakarta.servlet.http.HttpServletRequest;
import tools.jackson.databind.util.RawValue;

import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PostMapping;

/** What a client can ask about a token, or do to it: introspection and revocation. */
@Controller
@RouteOptions(RouteOptions.Cors.ANY_ORIGIN)
public final class TokenIntrospectionController extends OAuthController {

	private final ClientAuthenticator authenticator;

	private final SessionVerifier verifier;

	private final Optional<ThirdPartyTokenGenerator> thirdParties;

	private final PairwiseSessionIds pairwiseIds;

	private final RefreshTokenCodec refreshTokens;

	private final SessionRepository sessions;

	private final Clock clock;

	public TokenIntrospectionController(ClientAuthenticator authenticator, SessionVerifier verifier,
			Optional<ThirdPartyTokenGenerator> thirdParties, PairwiseSessionIds pairwiseIds,
			RefreshTokenCodec refreshTokens, SessionRepository sessions, Clock clock) {
		this.thirdParties = thirdParties;
		this.pairwiseIds = pairwiseIds;
		this.authenticator = authenticator;
		this.verifier = verifier;
		this.refreshTokens = refreshTokens;
		this.sessions = sessions;
		this.clock = clock;
	}

	/**
	 * RFC 7009. Either token ends the whole session, and one that is no good already is
	 * no error.
	 */
	@PostMapping("/revoke")
	Reply revoke(HttpServletRequest request) {
		OAuthParameters form = OAuthParameters.ofForm(request);
		Optional<Client> caller = this.authenticator.identify(request, form);
		String token = form.require("token");
		refreshToken(token).map(CodeOrRefreshToken::sessionId)
			.or(() -> accessToken(token).map(SessionTokenClaims::sessionId))
			.flatMap(this::row)
			.or(() -> rowOfNewest(token))
			.ifPresent((row) -> {
				this.authenticator.requireTokenOwner(caller,
						Grant.of(row).orElseThrow(() -> OAuthException.invalidGrant("It was not issued to a client")),
						request);
				this.sessions.revokeSessionOnly(row.id(), SessionRevokedEvent.Reason.SIGNED_OUT);
			});
		return new Reply.Entity(ResponseEntity.ok().build());
	}

	/**
	 * A client that signs out after a pause holds an expired access token. An earlier
	 * one, as from a log, ends nothing.
	 */
	private Optional<SessionRow> rowOfNewest(String accessToken) {
		return (ResourceTokens.hasResourceTokenType(accessToken)
				? this.thirdParties.flatMap((tokens) -> tokens.claims(accessToken)) : this.verifier.claims(accessToken))
			.flatMap((claims) -> row(claims.sessionId())
				.filter((row) -> row.grant() != null && row.renewedAt() == claims.issuedAt()));
	}

	/** RFC 7662. It reads the row itself, so it sees a revocation on any node at once. */
	@PostMapping("/introspect")
	@RouteOptions(RouteOptions.Cors.NONE)
	Reply introspect(HttpServletRequest request) {
		OAuthParameters form = OAuthParameters.ofForm(request);
		Client caller = this.authenticator.requireConfidential(request, form);
		String token = form.require("token");
		return Reply.json(refreshToken(token).flatMap((codeOrRefreshToken) -> describe(codeOrRefreshToken, caller))
			.or(() -> accessToken(token).flatMap((claims) -> describe(claims, caller)))
			.orElseGet(() -> new TokenIntrospectionSuccessResponse.Builder(false))
			.build()
			.toJSONObject());
	}

	/** A third party learns only of its own tokens, and nothing of the record. */
	private Optional<TokenIntrospectionSuccessResponse.Builder> describe(SessionTokenClaims claims, Client caller) {
		return row(claims.sessionId())
			.filter((row) -> !caller.isThirdParty() || caller.id().equals(row.source().clientId()))
			.map((row) -> {
				TokenIntrospectionSuccessResponse.Builder answer = active(row, caller, claims.scopes(),
						claims.issuedAt(), claims.expiresAt())
					.tokenType(AccessTokenType.BEARER)
					.issuer(new Issuer(claims.issuer()))
					.audience(Audience.create(claims.audiences()));
				if (caller.isThirdParty()) {
					return answer;
				}
				if (Grant.of(row).filter(Grant::isThirdParty).isPresent()) {
					// Other tokens say this themselves.
					Map<String, Object> assurance = new LinkedHashMap<>();
					claims.assurance().addClaimsTo(assurance);
					assurance.forEach(answer::parameter);
				}
				return answer.parameter("type", claims.type())
					.parameter("properties", new RawValue(claims.properties()));
			});
	}

	/**
	 * Only for its own client, so that an API cannot take a refresh token for an access
	 * token.
	 */
	private Optional<TokenIntrospectionSuccessResponse.Builder> describe(CodeOrRefreshToken codeOrRefreshToken,
			Client caller) {
		return row(codeOrRefreshToken.sessionId()).flatMap((row) -> Grant.of(row)
			.filter((grant) -> grant.clientId().equals(caller.id()))
			.filter((grant) -> Bytes.constantTimeEquals(RefreshTokenRotation.of(grant).hash(),
					this.refreshTokens.hash(codeOrRefreshToken)))
			.filter((grant) -> this.clock.instant().getEpochSecond() < row.renewedAt() + grant.refreshTtl())
			.map((grant) -> active(row, caller, grant.scopes(), row.renewedAt(),
					Math.min(row.renewedAt() + grant.refreshTtl(), row.expiresAt()))));
	}

	private TokenIntrospectionSuccessResponse.Builder active(SessionRow row, Client caller, List<String> scopes,
			long issuedAt, long expiresAt) {
		return new TokenIntrospectionSuccessResponse.Builder(true)
			.subject(new Subject(
					caller.isThirdParty() ? this.thirdParties.orElseThrow().subject(row, caller.id()) : row.subject()))
			.clientID(Grant.of(row).map(Grant::clientId).map(ClientID::new).orElse(null))
			.scope(scopes.isEmpty() ? null : Scope.parse(scopes))
			.parameter("iat", issuedAt)
			.parameter("exp", expiresAt)
			.parameter("sid", caller.isThirdParty() ? this.pairwiseIds.encode(row.id()) : row.id());
	}

	private Optional<SessionTokenClaims> accessToken(String token) {
		return ResourceTokens.hasResourceTokenType(token) ? thirdPartys(token) : this.verifier.introspect(token);
	}

	private Optional<SessionTokenClaims> thirdPartys(String token) {
		return this.thirdParties.flatMap((tokens) -> tokens.inspect(token));
	}

	private Optional<CodeOrRefreshToken> refreshToken(String token) {
		return this.refreshTokens.parse(token).filter((codeOrRefreshToken) -> !codeOrRefreshToken.isCode());
	}

	private Optional<SessionRow> row(String sessionId) {
		return this.sessions.findSnapshot(sessionId).map(SessionRepository.Snapshot::row);
	}

}
