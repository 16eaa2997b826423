package dev.authstarter.client.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.internal.Json;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.verification.ResourceTokenVerifier;
import dev.authstarter.session.internal.verification.SessionTokenClaims;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.token.internal.ResourceTokens;
import dev.authstarter.token.internal.SignedClaims;
import tools.jackson.databind.JsonNode;

import org.springframework.util.function.SingletonSupplier;

/**
 * Verifies a third-party client's token by introspection at the issuer (RFC 7662),
 * authenticated with this application's client secret.
 */
public final class IntrospectingSessions implements ResourceTokenVerifier {

	/** Lower than for revocation checks, because each entry holds a session record. */
	private static final int MAX_ENTRIES = 10_000;

	private final TokenStatusCache<Optional<SessionTokenClaims>> introspections;

	private final IssuerHttp http;

	private final SessionVerifier verifier;

	private final Clock clock;

	public IntrospectingSessions(IssuerHttp http, SessionVerifier verifier, Duration interval, Clock clock) {
		this.introspections = new TokenStatusCache<>(interval, MAX_ENTRIES, clock);
		this.http = http;
		this.verifier = verifier;
		this.clock = clock;
	}

	@Override
	public Optional<VerifiedSession<?>> verify(String token, String resource) {
		Supplier<Optional<SignedClaims>> signed = SingletonSupplier.of(() -> verifyLocally(token));
		// A forged token must neither cause a call nor evict a cache entry.
		if (!this.introspections.contains(token)
				&& signed.get().filter((claims) -> claims.audiences().contains(resource)).isEmpty()) {
			return Optional.empty();
		}
		return this.introspections.get(token, () -> signed.get().flatMap((claims) -> introspect(token, claims)))
			.filter((claims) -> claims.audiences().contains(resource)
					&& this.clock.instant().getEpochSecond() < claims.expiresAt())
			.flatMap(this.verifier::session);
	}

	private Optional<SignedClaims> verifyLocally(String token) {
		return this.verifier.verifySignature(token,
				(signed) -> Optional.of(signed)
					.filter(ResourceTokens::isResourceToken)
					.filter((claims) -> this.clock.instant().getEpochSecond() < claims.seconds("exp")));
	}

	private Optional<SessionTokenClaims> introspect(String token, SignedClaims signed) {
		IssuerHttp.Response response = this.http.post("/introspect", Map.of("token", token));
		if (!response.raw().isSuccess() || !(response.json().get("active") instanceof Boolean active)) {
			throw response.unusable();
		}
		// Parsed again, so that decimals keep their precision.
		JsonNode json = Json.tree(response.raw().body());
		if (!active || !json.path("properties").isObject()) {
			return Optional.empty();
		}
		Assurance assurance = new Assurance(json.path("auth_time").asLong(0),
				json.path("amr").valueStream().map(JsonNode::asString).toList());
		return Optional
			.of(SessionTokenClaims.of(signed, json.path("type").asString(), json.path("properties").toString(),
					json.path("sub").asString(), json.path("sid").asString(), assurance));
	}

}
