package dev.authstarter.internal.remote;

import java.time.Clock;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;

/** Reads a token reply's {@code expires_in}, which comes as any number or as text. */
public final class ExpiresIn {

	private static final double MAX_SECONDS = 1e11;

	private ExpiresIn() {
	}

	/** Empty also for 0, which some servers say of a token that never ends. */
	public static Optional<Instant> toInstant(Map<String, Object> reply, Clock clock) {
		return Optional.of(String.valueOf(reply.get("expires_in")).strip())
			.filter((text) -> text.matches("\\d+(\\.\\d+)?(E\\d+)?"))
			.map(Double::valueOf)
			.filter((seconds) -> seconds >= 1 && seconds < MAX_SECONDS)
			.map((seconds) -> clock.instant().plusSeconds(seconds.longValue()));
	}

}
