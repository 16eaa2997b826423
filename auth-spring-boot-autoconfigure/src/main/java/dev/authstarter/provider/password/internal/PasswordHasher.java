package dev.authstarter.provider.password.internal;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.ConcurrencyLimiter;
import dev.authstarter.internal.SetupException;
import dev.authstarter.provider.password.PasswordRule;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.RateLimitException;
import dev.authstarter.signin.internal.SignInRejectedException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.security.crypto.argon2.Argon2PasswordEncoder;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.security.crypto.password.DelegatingPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.security.crypto.password.Pbkdf2PasswordEncoder;
import org.springframework.security.crypto.scrypt.SCryptPasswordEncoder;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/** Normalizes, validates, hashes and verifies passwords. */
public final class PasswordHasher {

	private static final Log logger = LogFactory.getLog(PasswordHasher.class);

	/** Applies before the password rule, so that no request has megabytes normalized. */
	private static final int MAX_INPUT = 4096;

	private static final Pattern BCRYPT = Pattern.compile("(\\{\\w+})?\\$2[aby]?\\$.*");

	private static final int BCRYPT_MAX_BYTES = 72;

	private final PasswordEncoder encoder;

	private final PasswordRule rule;

	private final ConcurrencyLimiter limiter;

	/** Compared if there is no account, so that the response takes as long. */
	private final Supplier<String> dummy;

	private final DummyHashRepository dummyHashes;

	public PasswordHasher(PasswordEncoder encoder, PasswordRule rule, ConcurrencyLimiter limiter,
			DummyHashRepository dummyHashes) {
		this.dummyHashes = dummyHashes;
		this.encoder = encoder;
		this.rule = rule;
		this.limiter = limiter;
		this.dummy = SingletonSupplier.of(() -> encode(Bytes.randomText(16)));
	}

	/**
	 * Argon2id with 19 MiB, two passes and one lane, as OWASP advises. It also reads
	 * older kinds of hash.
	 */
	public static PasswordEncoder defaultEncoder() {
		if (!ClassUtils.isPresent("org.bouncycastle.crypto.generators.Argon2BytesGenerator",
				PasswordHasher.class.getClassLoader())) {
			throw new SetupException(
					"The password provider hashes with Argon2, but org.bouncycastle:bcprov-jdk18on is not on the class path.",
					"Add that dependency, remove its exclusion from the starter, or declare a PasswordEncoder bean.");
		}
		PasswordEncoder argon2 = new Argon2PasswordEncoder(16, 32, 1, 19 * 1024, 2);
		PasswordEncoder bcrypt = new BCryptPasswordEncoder();
		DelegatingPasswordEncoder encoder = new DelegatingPasswordEncoder("argon2",
				Map.of("argon2", argon2, "argon2@SpringSecurity_v5_8", argon2, "bcrypt", bcrypt,
						"scrypt@SpringSecurity_v5_8", SCryptPasswordEncoder.defaultsForSpringSecurity_v5_8(),
						"pbkdf2@SpringSecurity_v5_8", Pbkdf2PasswordEncoder.defaultsForSpringSecurity_v5_8()));
		encoder.setDefaultPasswordEncoderForMatches(new PasswordEncoder() {

			@Override
			public @Nullable String encode(@Nullable CharSequence password) {
				return argon2.encode(password);
			}

			@Override
			public boolean matches(@Nullable CharSequence password, @Nullable String bareHash) {
				return ((bareHash != null && bareHash.startsWith("$argon2")) ? argon2 : bcrypt).matches(password,
						bareHash);
			}

		});
		return encoder;
	}

	/**
	 * Validates the form's {@code password} and {@code repeat} fields, and returns the
	 * hash.
	 */
	String hashNew(Flow flow, Address address) {
		return hashNew(flow.field("password").orElse(""), flow.field("repeat").orElse(""), address);
	}

	String hashNew(String typed, String repeated, Address address) {
		if (typed.length() > MAX_INPUT) {
			throw invalid(PasswordRules.TOO_LONG);
		}
		String password = normalize(typed);
		if (repeated.length() > MAX_INPUT || !password.equals(normalize(repeated))) {
			throw new SignInException("password_mismatch", "The two passwords differ");
		}
		this.rule.findProblem(password, address.value()).ifPresent((problem) -> {
			throw invalid(problem);
		});
		return limited(() -> tryEncode(password)).orElseThrow(() -> invalid(PasswordRules.TOO_LONG));
	}

	/**
	 * Returns the stored hash, or an upgraded one if that is outdated. Empty if the
	 * password is wrong.
	 */
	Optional<String> verify(String typed, Optional<String> stored) {
		if (typed.isEmpty() || typed.length() > MAX_INPUT) {
			return Optional.empty();
		}
		String password = normalize(typed);
		// An imported hash may be of the password before normalization.
		List<String> variants = Stream.of(password, typed).distinct().toList();
		Set<String> dummies = this.dummyHashes.findAllIncluding(stored);
		return limited(() -> compare(variants, stored, byKind(dummies)));
	}

	private Optional<String> compare(List<String> variants, Optional<String> stored, Map<String, String> dummies) {
		String normalized = variants.get(0);
		try {
			if (stored.isPresent()) {
				String hash = stored.get();
				Optional<String> matching = variants.stream().filter((variant) -> matches(variant, hash)).findFirst();
				if (matching.isPresent()) {
					boolean current = matching.get().equals(normalized) && !this.encoder.upgradeEncoding(hash);
					return current ? stored : tryEncode(normalized).or(() -> stored);
				}
				dummies.remove(kindOf(hash));
			}
		}
		catch (IllegalArgumentException ex) {
			logger.warn(
					"The PasswordEncoder does not support the format of a stored password hash, so the user must reset their password");
		}
		dummies.values().forEach((dummy) -> compareWithDummy(variants, dummy));
		return Optional.empty();
	}

	private <T> T limited(Supplier<T> hashing) {
		return this.limiter.call(hashing, () -> {
			throw new RateLimitException(ErrorCodes.UNAVAILABLE, "concurrent password hashes", Duration.ofSeconds(5));
		});
	}

	/**
	 * A wrong password is compared with one hash of each kind, including the account's
	 * own. Timing then reveals neither whether an account exists nor its algorithm.
	 */
	private Map<String, String> byKind(Set<String> dummies) {
		Map<String, String> byKind = new TreeMap<>();
		dummies.forEach((dummy) -> byKind.put(dummy, dummy));
		byKind.put(kindOf(this.dummy.get()), this.dummy.get());
		return byKind;
	}

	private static String kindOf(String hash) {
		return DummyHashRepository.dummyFor(hash).orElse("other");
	}

	private void compareWithDummy(List<String> variants, String dummy) {
		try {
			variants.forEach((spelling) -> matches(spelling, dummy));
		}
		catch (IllegalArgumentException ex) {
			logger.trace(
					"Skipping the timing-attack comparison for a hash format that the PasswordEncoder does not support");
		}
	}

	private boolean matches(String password, String hash) {
		// Bcrypt would compare only the start of a long password.
		return this.encoder.matches(password, hash) && !(BCRYPT.matcher(hash).matches()
				&& password.getBytes(StandardCharsets.UTF_8).length > BCRYPT_MAX_BYTES);
	}

	/** Empty if the encoder refuses the password, as bcrypt does a long one. */
	private Optional<String> tryEncode(String password) {
		try {
			return Optional.of(encode(password));
		}
		catch (IllegalArgumentException ex) {
			return Optional.empty();
		}
	}

	private String encode(String password) {
		return Objects.requireNonNull(this.encoder.encode(password));
	}

	private static String normalize(String password) {
		return Normalizer.normalize(password, Normalizer.Form.NFKC);
	}

	private static SignInException invalid(String reason) {
		return new SignInRejectedException("validation_error", reason);
	}

}
