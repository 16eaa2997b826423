package dev.authstarter.internal.remote;

import java.time.Clock;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;

/** Parses a token response's {@code expires_in}, which may be a number or a string. */
public final class ExpiresIn {

	private static final double MAX_SECONDS = 1e11;

	private ExpiresIn() {
	}

	/** Also empty for 0, which some servers send for a token that never expires. */
	public static Optional<Instant> toInstant(Map<String, Object> tokenResponse, Clock clock) {
		return Optional.of(String.valueOf(tokenResponse.get("expires_in")).strip())
			.filter((text) -> text.matches("\\d+(\\.\\d+)?(E\\d+)?"))
			.map(Double::valueOf)
			.filter((seconds) -> seconds >= 1 && seconds < MAX_SECONDS)
			.map((seconds) -> clock.instant().plusSeconds(seconds.longValue()));
	}

}
