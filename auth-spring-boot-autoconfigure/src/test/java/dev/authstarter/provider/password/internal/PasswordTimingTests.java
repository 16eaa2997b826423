package dev.authstarter.provider.password.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

import dev.authstarter.internal.ConcurrencyLimiter;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.MemoryStore;
import dev.authstarter.support.TestClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.security.crypto.argon2.Argon2PasswordEncoder;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.security.crypto.scrypt.SCryptPasswordEncoder;

import static org.assertj.core.api.Assertions.assertThat;

/** A wrong password takes the same comparisons, whatever is stored for the address. */
class PasswordTimingTests {

	private static final String RIGHT = "correct horse";

	private static final Map<String, String> HASHES = Map.of("bcrypt", new BCryptPasswordEncoder(4).encode(RIGHT),
			"dearer", "{bcrypt}" + new BCryptPasswordEncoder(BCryptPasswordEncoder.BCryptVersion.$2Y, 5).encode(RIGHT),
			"argon2", new Argon2PasswordEncoder(16, 32, 1, 64, 1).encode(RIGHT), "scrypt",
			"{scrypt@SpringSecurity_v5_8}" + new SCryptPasswordEncoder(16, 8, 1, 32, 16).encode(RIGHT));

	private final AuthStore store = new MemoryStore(new TestClock());

	private final DefaultPasswordStore passwords = new DefaultPasswordStore(this.store);

	private final List<String> compared = new ArrayList<>();

	/** As on a node that has just started. */
	private PasswordHasher hasher() {
		PasswordEncoder real = PasswordHasher.defaultEncoder();
		PasswordEncoder watched = new PasswordEncoder() {

			@Override
			public String encode(CharSequence password) {
				return real.encode(password);
			}

			@Override
			public boolean matches(CharSequence password, String hash) {
				boolean matches = real.matches(password, hash);
				PasswordTimingTests.this.compared.add(costOf(hash) + " of " + hash.length());
				return matches;
			}

		};
		return new PasswordHasher(watched, (password, address) -> Optional.empty(),
				new ConcurrencyLimiter(1, 0, Duration.ZERO), new DummyHashRepository(this.store));
	}

	private static String costOf(String hash) {
		return hash.matches(".*\\$2[ay]\\$.*") ? hash.substring(hash.length() - 56, hash.length() - 53)
				: hash.replaceFirst("\\$[^$]*\\$[^$]*$", "");
	}

	private List<String> work(String typed, String hash) {
		this.compared.clear();
		assertThat(hasher().verify(typed, Optional.ofNullable(hash))).isEmpty();
		return this.compared.stream().sorted().toList();
	}

	@ParameterizedTest
	@CsvSource({ "wrong horse, 5", "pin\u0303ata party, 10" })
	void importedAndUnknownAddressesCostTheSameFromTheFirstGuess(String typed, int comparisons) {
		HASHES.forEach((name, hash) -> this.passwords.add(name + "@example.com", hash));
		List<String> unknown = work(typed, null);
		assertThat(unknown).hasSize(comparisons);
		HASHES.values().forEach((hash) -> assertThat(work(typed, hash)).isEqualTo(unknown));
		assertThat(work(typed, PasswordHasher.defaultEncoder().encode(RIGHT))).isEqualTo(unknown);
	}

	@Test
	void algorithmFromACustomPasswordStoreIsRecordedOnFirstUse() {
		assertThat(work("wrong horse", null)).hasSize(1);
		List<String> known = work("wrong horse", HASHES.get("dearer"));
		assertThat(work("wrong horse", null)).hasSize(2).isEqualTo(known);
	}

	@Test
	void hashThatCannotBeReadIsNoQuicker() {
		assertThat(work("wrong horse", "{noop}" + RIGHT)).containsAll(work("wrong horse", null));
	}

	@Test
	void correctPasswordIsComparedOnlyWithItsOwnHash() {
		HASHES.forEach((name, hash) -> this.passwords.add(name + "@example.com", hash));
		assertThat(hasher().verify(RIGHT, Optional.of(HASHES.get("bcrypt")))).isPresent();
		assertThat(this.compared).hasSize(1);
	}

	@Test
	void dummyHashRevealsNothingAndHasBoundedCost() {
		assertThat(DummyHashRepository.dummyFor("$2b$12$" + "x".repeat(53))).contains("$2a$12$" + ".".repeat(53));
		assertThat(DummyHashRepository.dummyFor("{pbkdf2}" + "1f".repeat(48))).contains("{pbkdf2}" + "A".repeat(96));
		assertThat(List.of("$2a$15$" + "x".repeat(53), "$argon2id$v=19$m=65537,t=1,p=1$saltsalt$digestdigest",
				"$argon2id$v=19$m=64,t=11,p=1$saltsalt$digestdigest", "$110801$saltsalt$digestdigest",
				"{noop}" + "x".repeat(60)))
			.allMatch((hash) -> DummyHashRepository.dummyFor(hash).isEmpty());
		IntStream.rangeClosed(4, 14)
			.forEach(
					(cost) -> this.passwords.add(cost + "@example.com", "$2a$%02d$%s".formatted(cost, "x".repeat(53))));
		assertThat(new DummyHashRepository(this.store).findAllIncluding(Optional.empty())).hasSize(8);
	}

}
