package dev.authstarter.internal;

import java.time.Duration;

import dev.authstarter.support.Race;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

class ConcurrencyLimiterTests {

	@Test
	void callWhenWorkThrowsThenReleasesThePermit() {
		ConcurrencyLimiter limiter = new ConcurrencyLimiter(1, 0, Duration.ZERO);
		assertThatIllegalStateException().isThrownBy(() -> limiter.call(() -> {
			throw new IllegalStateException();
		}, () -> "full"));
		assertThat(limiter.call(() -> "ran", () -> "full")).isEqualTo("ran");
	}

	@Test
	void callWhenWaitTimesOutThenRunsTheFallbackAndReleasesNothing() {
		ConcurrencyLimiter limiter = new ConcurrencyLimiter(1, 1, Duration.ofMillis(1));
		assertThat(limiter.tryAcquire()).isTrue();
		assertThat(limiter.call(() -> "ran", () -> "full")).isEqualTo("full");
		assertThat(limiter.tryAcquireNow()).isFalse();
	}

	@Test
	void callWhenQueueIsFullThenRefusesOnlyTheExcess() {
		ConcurrencyLimiter limiter = new ConcurrencyLimiter(1, 2, Duration.ofSeconds(30));
		assertThat(limiter.tryAcquire()).isTrue();
		assertThat(Race.run(3, (i) -> limiter.call(() -> "ran", () -> {
			limiter.release();
			return "full";
		}))).containsExactlyInAnyOrder("ran", "ran", "full");
	}

}
