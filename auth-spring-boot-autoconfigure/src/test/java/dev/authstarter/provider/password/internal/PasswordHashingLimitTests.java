package dev.authstarter.provider.password.internal;

import java.time.Duration;
import java.util.Optional;

import dev.authstarter.internal.ConcurrencyLimiter;
import dev.authstarter.signin.SignInException;
import dev.authstarter.store.internal.MemoryStore;
import dev.authstarter.support.TestClock;
import org.junit.jupiter.api.Test;

import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class PasswordHashingLimitTests {

	@Test
	void verifyWhenLimiterIsFullThenIsUnavailableUntilItFrees() {
		ConcurrencyLimiter limiter = new ConcurrencyLimiter(1, 0, Duration.ZERO);
		PasswordEncoder encoder = new BCryptPasswordEncoder(4);
		PasswordHasher hasher = new PasswordHasher(encoder, (password, email) -> Optional.empty(), limiter,
				new DummyHashRepository(new MemoryStore(new TestClock())));
		Optional<String> stored = Optional.ofNullable(encoder.encode("correct horse"));

		assertThat(limiter.tryAcquire()).isTrue();
		assertThatExceptionOfType(SignInException.class).isThrownBy(() -> hasher.verify("correct horse", stored))
			.extracting(SignInException::code)
			.isEqualTo("temporarily_unavailable");
		limiter.release();

		assertThat(hasher.verify("correct horse", stored)).isEqualTo(stored);
	}

}
