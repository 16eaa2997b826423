package dev.authstarter.issuer.internal;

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
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.verification.SessionTokenClaims;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.web.internal.route.RouteOptions;
import jakarta.servlet.http.HttpServletRequest;
import tools.jackson.databind.util.RawValue;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PostMapping;

/**
 * The introspection endpoint (RFC 7662). It reads the session from the store, so it sees
 * a revocation on any node at once.
 */
@Controller
@RouteOptions(RouteOptions.Cors.NONE)
final class TokenIntrospectionController extends OAuthController {

	private final ClientAuthenticator authenticator;

	private final TokenGenerators generators;

	private final RefreshTokenCodec refreshTokens;

	private final SessionRepository sessions;

	private final Clock clock;

	TokenIntrospectionController(ClientAuthenticator authenticator, TokenGenerators generators,
			RefreshTokenCodec refreshTokens, SessionRepository sessions, Clock clock) {
		this.authenticator = authenticator;
		this.generators = generators;
		this.refreshTokens = refreshTokens;
		this.sessions = sessions;
		this.clock = clock;
	}

	@PostMapping("/introspect")
	Reply introspect(HttpServletRequest request) {
		OAuthParameters form = OAuthParameters.ofForm(request);
		Client caller = this.authenticator.requireConfidential(request, form);
		String token = form.require("token");
		return Reply.json(this.refreshTokens.parse(token)
			.flatMap((refreshToken) -> describe(refreshToken, caller))
			.or(() -> this.generators.introspect(token).flatMap((claims) -> describe(claims, caller)))
			.orElseGet(() -> new TokenIntrospectionSuccessResponse.Builder(false))
			.build()
			.toJSONObject());
	}

	/** A third party learns only about its own tokens, and nothing about the record. */
	private Optional<TokenIntrospectionSuccessResponse.Builder> describe(SessionTokenClaims claims, Client caller) {
		SessionRow row = this.sessions.findById(claims.sessionId()).orElse(null);
		if (row == null || (caller.isThirdParty() && !caller.id().equals(row.source().clientId()))) {
			return Optional.empty();
		}
		TokenIntrospectionSuccessResponse.Builder response = active(row, caller, claims.scopes(), claims.issuedAt(),
				claims.expiresAt())
			.tokenType(AccessTokenType.BEARER)
			.issuer(new Issuer(claims.issuer()))
			.audience(Audience.create(claims.audiences()));
		if (!caller.isThirdParty()) {
			sessionClaims(claims, row).forEach(response::parameter);
		}
		return Optional.of(response);
	}

	private static Map<String, Object> sessionClaims(SessionTokenClaims claims, SessionRow row) {
		Map<String, Object> session = new LinkedHashMap<>();
		if (Grant.of(row).filter(Grant::isThirdParty).isPresent()) {
			// Other tokens carry these claims in the clear.
			claims.assurance().addClaimsTo(session);
		}
		session.put("type", claims.type());
		session.put("properties", new RawValue(claims.properties()));
		return session;
	}

	/**
	 * A refresh token is active only to its own client, so that an API cannot mistake it
	 * for an access token.
	 */
	private Optional<TokenIntrospectionSuccessResponse.Builder> describe(CodeOrRefreshToken token, Client caller) {
		SessionRow row = token.isCode() ? null : this.sessions.findById(token.sessionId()).orElse(null);
		if (row == null) {
			return Optional.empty();
		}
		return Grant.of(row)
			.filter((grant) -> grant.clientId().equals(caller.id())
					&& Bytes.constantTimeEquals(RefreshTokenRotation.of(grant).hash(), this.refreshTokens.hash(token))
					&& this.clock.instant().getEpochSecond() < row.renewedAt() + grant.refreshTtl())
			.map((grant) -> active(row, caller, grant.scopes(), row.renewedAt(),
					Math.min(row.renewedAt() + grant.refreshTtl(), row.expiresAt())));
	}

	private TokenIntrospectionSuccessResponse.Builder active(SessionRow row, Client caller, List<String> scopes,
			long issuedAt, long expiresAt) {
		TokenGenerator generator = this.generators.forGrant(Grant.forClient(caller));
		return new TokenIntrospectionSuccessResponse.Builder(true)
			.subject(new Subject(generator.subject(row, caller.id())))
			.clientID(Grant.of(row).map(Grant::clientId).map(ClientID::new).orElse(null))
			.scope(scopes.isEmpty() ? null : Scope.parse(scopes))
			.parameter("iat", issuedAt)
			.parameter("exp", expiresAt)
			.parameter("sid", generator.sessionId(row));
	}

}
