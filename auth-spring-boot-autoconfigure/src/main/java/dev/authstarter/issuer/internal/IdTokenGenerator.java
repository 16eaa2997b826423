package dev.authstarter.issuer.internal;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Json;
import dev.authstarter.internal.Site;
import dev.authstarter.issuer.TokenContext;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.token.internal.LocalKeys;
import org.jspecify.annotations.Nullable;

/**
 * Signs ID tokens (OpenID Connect Core §2). They have no {@code mode} claim, so they are
 * never accepted as a session.
 */
final class IdTokenGenerator {

	/** The {@code acr} of a sign-in without MFA, for a client that asks for one. */
	static final String SINGLE_FACTOR_ACR = "1";

	private final TokenGenerators generators;

	private final TokenCustomizers customizers;

	private final LocalKeys keys;

	private final Site site;

	private final IssuerSettings settings;

	IdTokenGenerator(TokenGenerators generators, TokenCustomizers customizers, LocalKeys keys, Site site,
			IssuerSettings settings) {
		this.generators = generators;
		this.customizers = customizers;
		this.keys = keys;
		this.site = site;
		this.settings = settings;
	}

	String generate(SessionRow row, Grant grant, Client client) {
		TokenGenerator generator = this.generators.forGrant(grant);
		long expiry = Math.min(row.renewedAt() + row.ttl(), row.expiresAt());
		Map<String, @Nullable Object> claims = new LinkedHashMap<>();
		claims.put("iss", this.site.issuer());
		claims.put("sub", generator.subject(row, grant.clientId()));
		claims.put("aud", grant.clientId());
		claims.put("iat", row.renewedAt());
		claims.put("exp", expiry);
		claims.put("auth_time", (row.assurance().authTime() > 0) ? row.assurance().authTime() : row.createdAt());
		claims.put("sid", generator.sessionId(row));
		claims.putAll(authenticationClaims(row, grant, client));
		this.customizers.claims(TokenContext.TokenType.ID_TOKEN, row, grant.scopes()).forEach(claims::putIfAbsent);
		return this.keys.signingKey(Instant.ofEpochSecond(expiry)).sign(Json.write(claims));
	}

	private Map<String, Object> authenticationClaims(SessionRow row, Grant grant, Client client) {
		Map<String, Object> claims = new LinkedHashMap<>();
		row.assurance().addClaimsTo(claims);
		if (grant.has(Grant.ACR_REQUESTED) && (this.settings.singleSignOn() || client.hasScopedClaims())) {
			claims.putIfAbsent("acr", SINGLE_FACTOR_ACR);
		}
		Optional.ofNullable(grant.get(Grant.NONCE)).ifPresent((nonce) -> claims.put("nonce", nonce));
		Optional.ofNullable(row.source().browser())
			.ifPresent((browser) -> claims.put("jti", IdTokenHint.tokenId(browser, row.id())));
		return claims;
	}

}
