package dev.authstarter.issuer.resource.internal;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import dev.authstarter.internal.Json;
import dev.authstarter.internal.Site;
import dev.authstarter.issuer.internal.Grant;
import dev.authstarter.issuer.internal.PairwiseSessionIds;
import dev.authstarter.issuer.internal.TokenGenerator;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.SessionTooLargeException;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.verification.ResourceTokenVerifier;
import dev.authstarter.session.internal.verification.SessionTokenClaims;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.store.AuthStore;
import dev.authstarter.token.internal.LocalKeys;
import dev.authstarter.token.internal.ResourceTokens;
import dev.authstarter.token.internal.Sealer;
import dev.authstarter.token.internal.SignedClaims;
import org.jspecify.annotations.Nullable;

/**
 * Gives third parties JWT access tokens (RFC 9068) for one resource. The session is
 * encrypted inside the token, so that verifying it needs no more store reads than any
 * other token.
 */
public final class ThirdPartyTokenGenerator implements TokenGenerator, ResourceTokenVerifier {

	private static final String PURPOSE = "third party's session";

	private static final String SESSION_CLAIM = "session";

	private final LocalKeys keys;

	private final Sealer sealer;

	private final PairwiseSubjects subjects;

	private final SessionVerifier verifier;

	private final Site site;

	ThirdPartyTokenGenerator(LocalKeys keys, Sealer sealer, AuthStore store, SessionVerifier verifier, Site site) {
		this.keys = keys;
		this.sealer = sealer;
		this.subjects = new PairwiseSubjects(store, sealer);
		this.verifier = verifier;
		this.site = site;
	}

	@Override
	public boolean supports(Grant grant) {
		return grant.isThirdParty();
	}

	@Override
	public String sessionId(SessionRow row) {
		return new PairwiseSessionIds(this.sealer).encode(row.id());
	}

	@Override
	public String subject(SessionRow row, String clientId) {
		return this.subjects.of(row.subject(), clientId);
	}

	@Override
	public String accessToken(SessionRow row, Grant grant, long expiry, Map<String, @Nullable Object> more) {
		Map<String, @Nullable Object> claims = new LinkedHashMap<>(more);
		claims.put("mode", ResourceTokens.MODE);
		claims.put("iss", this.site.issuer());
		claims.put("sub", subject(row, grant.clientId()));
		claims.put("aud", Objects.requireNonNullElse(grant.get(Grant.RESOURCE), grant.clientId()));
		claims.put("client_id", grant.clientId());
		claims.put("iat", row.renewedAt());
		claims.put("exp", expiry);
		claims.put(SESSION_CLAIM, this.sealer.seal(PURPOSE,
				new SealedSession(row.id(), row.subject(), row.type(), row.properties(), row.assurance())));
		String token = this.keys.signingKey(Instant.ofEpochSecond(expiry))
			.sign(ResourceTokens.TYPE, Json.write(claims));
		if (token.length() > SignedClaims.MAX_TOKEN_LENGTH) {
			throw new SessionTooLargeException(row.type(), token.length(), SignedClaims.MAX_TOKEN_LENGTH, "a token");
		}
		return token;
	}

	@Override
	public Optional<VerifiedSession<?>> verify(String token, String resource) {
		return this.verifier.verifyResourceToken(resource, token, this::open);
	}

	@Override
	public boolean recognizes(String token) {
		return ResourceTokens.hasResourceTokenType(token);
	}

	@Override
	public Optional<SessionTokenClaims> introspect(String token) {
		return this.verifier.introspectResourceToken(token, this::open);
	}

	@Override
	public Optional<SessionTokenClaims> decode(String token) {
		return this.verifier.resourceTokenClaims(token, this::open);
	}

	private Optional<SessionTokenClaims> open(SignedClaims signed) {
		if (!ResourceTokens.isResourceToken(signed)) {
			return Optional.empty();
		}
		return this.sealer.open(PURPOSE, signed.text(SESSION_CLAIM), SealedSession.class)
			.map((session) -> SessionTokenClaims.of(signed, session.type(), session.properties(), session.subject(),
					session.id(), session.assurance()));
	}

	private record SealedSession(String id, String subject, String type, String properties, Assurance assurance) {
	}

}
