package dev.authstarter.issuer.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.List;

import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** What a row remembers of spent refresh tokens stays small. */
class ReuseWindowTests {

	private static final Instant NOW = Instant.ofEpochSecond(1_000_000);

	private static final Duration REUSE = Duration.ofSeconds(60);

	private final RefreshTokenRotation first = new RefreshTokenRotation(1, "hash", List.of());

	@Test
	void refreshesInOneSecondShareAWindow() {
		assertThat(this.first.advance("a", NOW, REUSE).advance("b", NOW, REUSE).windows()).hasSize(1);
	}

	@Test
	void closedWindowIsDropped() {
		assertThat(this.first.advance("a", NOW, REUSE).advance("b", NOW.plus(REUSE), REUSE).windows()).hasSize(1);
	}

	@Test
	void noReuseLeavesNoWindowForTheRestOfTheSecond() {
		Instant now = NOW.plusMillis(1);

		assertThat(this.first.advance("a", now, Duration.ZERO)
			.isInReuseWindow(new CodeOrRefreshToken("session", 1, "text"), now)).isFalse();
	}

}
