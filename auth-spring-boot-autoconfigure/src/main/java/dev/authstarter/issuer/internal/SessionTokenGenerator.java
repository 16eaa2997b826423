package dev.authstarter.issuer.internal;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.verification.SessionTokenClaims;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.token.internal.ResourceTokens;
import org.jspecify.annotations.Nullable;

/** Gives first-party clients ordinary session tokens, which carry the record. */
public record SessionTokenGenerator(SessionIssuer issuer, SessionVerifier verifier) implements TokenGenerator {

	@Override
	public boolean supports(Grant grant) {
		return !grant.isThirdParty();
	}

	@Override
	public String subject(SessionRow row, String clientId) {
		return row.subject();
	}

	@Override
	public String sessionId(SessionRow row) {
		return row.id();
	}

	@Override
	public String accessToken(SessionRow row, Grant grant, long expiresAt, Map<String, @Nullable Object> claims) {
		Set<String> audiences = new LinkedHashSet<>(List.of(grant.clientId()));
		audiences.addAll(grant.audiences());
		Optional.ofNullable(grant.get(Grant.RESOURCE)).ifPresent(audiences::add);
		return this.issuer.token(row, List.copyOf(audiences), expiresAt, claims);
	}

	@Override
	public boolean recognizes(String token) {
		return !ResourceTokens.hasResourceTokenType(token);
	}

	@Override
	public Optional<SessionTokenClaims> introspect(String token) {
		return this.verifier.introspect(token);
	}

	@Override
	public Optional<SessionTokenClaims> decode(String token) {
		return this.verifier.claims(token);
	}

}
