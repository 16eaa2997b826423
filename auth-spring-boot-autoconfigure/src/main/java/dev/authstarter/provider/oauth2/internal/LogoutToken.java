package dev.authstarter.provider.oauth2.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.remote.ClaimPaths;
import org.jspecify.annotations.Nullable;

/**
 * A verified logout token (OpenID Connect Back-Channel Logout §2.4). It has a subject, a
 * session id, or both.
 *
 * @param acceptedUntil how long its id must be remembered to detect a replay
 */
public record LogoutToken(String id, @Nullable String subject, @Nullable String sessionId, Instant acceptedUntil) {

	private static final String EVENT = "http://schemas.openid.net/event/backchannel-logout";

	private static final Pattern TYPE = Pattern.compile("(?i)null|(application/)?(logout\\+)?jwt");

	private static final Duration CLOCK_SKEW = Duration.ofMinutes(1);

	/** Before errata set 1, a logout token needed no {@code exp}. */
	private static final Duration MAX_AGE = Duration.ofMinutes(10);

	/** The steps are those of §2.6. */
	static LogoutToken verify(String token, IdTokenVerifier verifier, String clientId, Instant now) {
		Map<String, Object> claims = verifier.verifySignatureAndIssuer(token, TYPE.asMatchPredicate());
		require(IdTokenVerifier.audiences(claims).contains(clientId), "is for another client");
		Instant issuedAt = time(claims, "iat").orElseThrow(() -> invalid("has no iat"));
		Instant end = time(claims, "exp").filter(issuedAt.plus(MAX_AGE)::isAfter)
			.orElse(issuedAt.plus(MAX_AGE))
			.plus(CLOCK_SKEW);
		require(now.isBefore(end) && !issuedAt.isAfter(now.plus(CLOCK_SKEW)), "has expired or is not valid yet");
		String subject = ClaimPaths.text(claims, "sub").orElse(null);
		String sessionId = ClaimPaths.text(claims, "sid").orElse(null);
		require(subject != null || sessionId != null, "has neither sub nor sid");
		require(claims.get("events") instanceof Map<?, ?> events && events.get(EVENT) instanceof Map,
				"has no back-channel logout event");
		require(!claims.containsKey("nonce"), "has a nonce");
		return new LogoutToken(ClaimPaths.text(claims, "jti").orElseThrow(() -> invalid("has no jti")), subject,
				sessionId, end);
	}

	private static Optional<Instant> time(Map<String, Object> claims, String name) {
		return Optional.ofNullable(claims.get(name)).map((time) -> IdTokenVerifier.instant(name, time));
	}

	private static void require(boolean condition, String fault) {
		if (!condition) {
			throw invalid(fault);
		}
	}

	private static SignInException invalid(String fault) {
		return new SignInException(ErrorCodes.INVALID_REQUEST, "The logout token " + fault);
	}

}
