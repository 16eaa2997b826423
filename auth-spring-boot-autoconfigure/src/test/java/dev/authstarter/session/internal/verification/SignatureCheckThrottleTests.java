package dev.authstarter.session.internal.verification;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

import dev.authstarter.support.Race;
import dev.authstarter.support.TestClock;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.awaitility.Awaitility.await;

class SignatureCheckThrottleTests {

	private final TestClock clock = new TestClock();

	private final SignatureCheckThrottle throttle = new SignatureCheckThrottle(1, Duration.ofMinutes(1), this.clock);

	private static void fail(SignatureCheckThrottle throttle, int times) {
		IntStream.range(0, times).forEach((n) -> throttle.check(Optional::empty));
	}

	/** How many checks are running once all other threads are waiting. */
	private int togetherOf(int threads) {
		Set<Thread> started = ConcurrentHashMap.newKeySet();
		AtomicInteger inside = new AtomicInteger();
		CompletableFuture<Integer> counted = new CompletableFuture<>();
		CompletableFuture<List<Optional<Integer>>> results = CompletableFuture
			.supplyAsync(() -> Race.run(threads, (n) -> {
				started.add(Thread.currentThread());
				return this.throttle.check(() -> {
					inside.incrementAndGet();
					return Optional.of(counted.join());
				});
			}));
		await().pollInterval(Duration.ofMillis(2))
			.until(() -> started.size() == threads
					&& started.stream().allMatch((thread) -> LockSupport.getBlocker(thread) != null));
		counted.complete(inside.get());
		assertThat(results.join()).containsOnly(Optional.of(counted.join()));
		return counted.join();
	}

	@Test
	void checksAreLimitedOnlyDuringAFlood() {
		fail(this.throttle, SignatureCheckThrottle.FLOOD - 1);
		this.clock.advance(Duration.ofSeconds(1));
		fail(this.throttle, SignatureCheckThrottle.FLOOD - 1);
		assertThat(togetherOf(8)).isEqualTo(8);

		fail(this.throttle, 1);
		assertThat(togetherOf(8)).isEqualTo(1);

		this.clock.advance(Duration.ofSeconds(2));
		assertThat(togetherOf(8)).isEqualTo(8);
	}

	@Test
	void numberOfWaitingThreadsIsBounded() {
		fail(this.throttle, SignatureCheckThrottle.FLOOD);

		assertThat(togetherOf(SignatureCheckThrottle.MAX_WAITING + 10)).isBetween(10, 12);
	}

	@Test
	void checkThatHangsHoldsUpNoOtherForLong() {
		SignatureCheckThrottle brief = new SignatureCheckThrottle(1, Duration.ofMillis(1), this.clock);
		fail(brief, SignatureCheckThrottle.FLOOD);

		assertThat(brief.check(() -> brief.check(() -> Optional.of("good")))).contains("good");
	}

	@Test
	void checkThatThrowsReleasesItsPermit() {
		fail(this.throttle, SignatureCheckThrottle.FLOOD);

		assertThatIllegalStateException().isThrownBy(() -> this.throttle.check(() -> {
			throw new IllegalStateException();
		}));
		assertThat(togetherOf(2)).isEqualTo(1);
	}

}
