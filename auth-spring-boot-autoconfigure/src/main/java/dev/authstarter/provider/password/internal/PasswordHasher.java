package dev.authstarter.provider.password.internal;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;

import dev.authstarter.internal.Bytes;
import dev.authstarter.provider.password.PasswordRule;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.ExplainedException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.security.crypto.argon2.Argon2PasswordEncoder;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.security.crypto.password.DelegatingPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.security.crypto.password.Pbkdf2PasswordEncoder;
import org.springframework.security.crypto.scrypt.SCryptPasswordEncoder;
import org.springframework.util.function.SingletonSupplier;

/** Normalises, judges, hashes and compares passwords. */
public final class PasswordHasher {

	private static final Log logger = LogFactory.getLog(PasswordHasher.class);

	/** Whatever the rule says, so that no request makes us normalise megabytes. */
	private static final int MAX_INPUT = 4096;

	private static final Pattern BCRYPT = Pattern.compile("(\\{\\w+})?\\$2[aby]?\\$.*");

	private static final int BCRYPT_MAX_BYTES = 72;

	private final PasswordEncoder encoder;

	private final PasswordRule rule;

	private final HashingGate gate;

	/** Compared against when there is no account, so that the answer takes as long. */
	private final Supplier<String> decoy;

	public PasswordHasher(PasswordEncoder encoder, PasswordRule rule, HashingGate gate) {
		this.encoder = encoder;
		this.rule = rule;
		this.gate = gate;
		this.decoy = SingletonSupplier.of(() -> encode(Bytes.randomText(16)));
	}

	/**
	 * Argon2id with 19 MiB, two passes and one lane, as OWASP advises. It also reads
	 * older kinds of hash.
	 */
	public static PasswordEncoder defaultEncoder() {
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
	 * The hash of the password in a form's {@code password} and {@code repeat} fields, if
	 * it may be set.
	 */
	String hashNew(Flow flow, Address address) {
		String typed = flow.field("password").orElse("");
		String repeated = flow.field("repeat").orElse("");
		if (typed.length() > MAX_INPUT) {
			throw invalid(DefaultPasswordRule.TOO_LONG);
		}
		String password = normal(typed);
		if (repeated.length() > MAX_INPUT || !password.equals(normal(repeated))) {
			throw new SignInException("password_mismatch", "The two passwords differ");
		}
		this.rule.findProblem(password, address.value()).ifPresent((problem) -> {
			throw invalid(problem);
		});
		return this.gate.run(() -> tryEncode(password)).orElseThrow(() -> invalid(DefaultPasswordRule.TOO_LONG));
	}

	/**
	 * Empty if the password is wrong. Otherwise the hash to keep, which is a new one if
	 * the old is outdated.
	 */
	Optional<String> check(String typed, Optional<String> stored) {
		if (typed.isEmpty() || typed.length() > MAX_INPUT) {
			return Optional.empty();
		}
		String password = normal(typed);
		return this.gate.run(() -> {
			String hash = stored.orElse(this.decoy.get());
			boolean current = matches(password, hash);
			// An imported hash may be of the password as it was typed.
			if (!(current || (!password.equals(typed) && matches(typed, hash))) || stored.isEmpty()) {
				return Optional.empty();
			}
			return (current && !this.encoder.upgradeEncoding(hash)) ? stored : tryEncode(password).or(() -> stored);
		});
	}

	private boolean matches(String password, String hash) {
		try {
			// Bcrypt would compare only the start of a long password.
			return this.encoder.matches(password, hash) && !(BCRYPT.matcher(hash).matches()
					&& password.getBytes(StandardCharsets.UTF_8).length > BCRYPT_MAX_BYTES);
		}
		catch (IllegalArgumentException ex) {
			logger.warn(
					"A stored password hash is of a kind that the PasswordEncoder cannot read; its owner must reset it");
			return false;
		}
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

	private static String normal(String password) {
		return Normalizer.normalize(password, Normalizer.Form.NFKC);
	}

	private static SignInException invalid(String reason) {
		return new ExplainedException("validation_error", reason);
	}

}
