package dev.authstarter.provider.password.internal;

import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

import dev.authstarter.signin.SignInException;
import dev.authstarter.support.Race;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

class HashingGateTests {

	@Test
	void ofABurstAFewRunAFewWaitAndTheRestAreTurnedAwayAtOnce() {
		HashingGate gate = new HashingGate(2, 3);
		CountDownLatch refusals = new CountDownLatch(7);
		AtomicInteger running = new AtomicInteger();
		List<Integer> atOnce = Race.run(12, (index) -> {
			try {
				return gate.run(() -> {
					int now = running.incrementAndGet();
					assertThatCode(() -> refusals.await(5, TimeUnit.SECONDS)).doesNotThrowAnyException();
					running.decrementAndGet();
					return now;
				});
			}
			catch (SignInException ex) {
				assertThat(ex.code()).isEqualTo("temporarily_unavailable");
				refusals.countDown();
				return 0;
			}
		});
		assertThat(atOnce).filteredOn((count) -> count > 0).hasSize(5).allMatch((count) -> count <= 2);
		assertThat(gate.run(() -> "open again")).isEqualTo("open again");
	}

}
