package dev.authstarter.issuer.resource.internal;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import dev.authstarter.internal.Json;
import dev.authstarter.internal.Site;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.SessionTooLargeException;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.check.ResourceTokenVerifier;
import dev.authstarter.session.internal.verification.SessionTokenClaims;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.token.internal.LocalKeys;
import dev.authstarter.token.internal.ResourceTokens;
import dev.authstarter.token.internal.Sealer;
import dev.authstarter.token.internal.SignedClaims;

/**
 * Signs and reads {@link ResourceTokens}s. The session travels in one, sealed, so
 * checking it costs what any token's check does.
 */
public final class ThirdPartyTokenGenerator implements ResourceTokenVerifier {

	private static final String PURPOSE = "third party's session";

	private static final String SEALED = "session";

	private final LocalKeys keys;

	private final Sealer sealer;

	private final PairwiseSubjects subjects;

	private final SessionVerifier verifier;

	private final Site site;

	public ThirdPartyTokenGenerator(LocalKeys keys, Sealer sealer, PairwiseSubjects subjects, SessionVerifier verifier,
			Site site) {
		this.keys = keys;
		this.sealer = sealer;
		this.subjects = subjects;
		this.verifier = verifier;
		this.site = site;
	}

	/** The {@code sub} by which a client knows a session's holder. */
	public String subject(SessionRow row, String clientId) {
		return this.subjects.of(row.subject(), clientId);
	}

	public String sign(SessionRow row, Grant grant, long expiry, Map<String, String> more) {
		Map<String, Object> claims = new LinkedHashMap<>(more);
		claims.put("mode", ResourceTokens.MODE);
		claims.put("iss", this.site.issuer());
		claims.put("sub", subject(row, grant.clientId()));
		claims.put("aud", Objects.requireNonNullElse(grant.get(Grant.RESOURCE), grant.clientId()));
		claims.put("client_id", grant.clientId());
		claims.put("iat", row.renewedAt());
		claims.put("exp", expiry);
		claims.put(SEALED, this.sealer.seal(PURPOSE,
				new Sealed(row.id(), row.subject(), row.type(), row.properties(), row.assurance())));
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

	/** What a live one stands for, whichever resource it is for. */
	public Optional<SessionTokenClaims> inspect(String token) {
		return ResourceTokens.hasResourceTokenType(token) ? this.verifier.introspectResourceToken(token, this::open)
				: Optional.empty();
	}

	/** The same, even if it has expired or was revoked. */
	public Optional<SessionTokenClaims> claims(String token) {
		return this.verifier.resourceTokenClaims(token, this::open);
	}

	private Optional<SessionTokenClaims> open(SignedClaims signed) {
		return Optional.of(signed)
			.filter(ResourceTokens::isResourceToken)
			.flatMap((any) -> this.sealer.open(PURPOSE, signed.text(SEALED), Sealed.class))
			.map((session) -> SessionTokenClaims.of(signed, session.type(), session.properties(), session.subject(),
					session.id(), session.assurance()));
	}

	private record Sealed(String id, String subject, String type, String properties, Assurance assurance) {
	}

}
