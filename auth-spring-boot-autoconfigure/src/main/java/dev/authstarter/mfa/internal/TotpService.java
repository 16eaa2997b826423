package dev.authstarter.mfa.internal;

import java.nio.charset.StandardCharsets;
import java.security.InvalidKeyException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

import javax.crypto.spec.SecretKeySpec;

import com.eatthepath.otp.TimeBasedOneTimePasswordGenerator;
import dev.authstarter.factor.internal.FactorChanges;
import dev.authstarter.factor.internal.FactorOwner;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.internal.Bytes;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.address.OneTimeCodeService;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.token.internal.Sealer;
import org.apache.commons.codec.binary.Base32;

import org.springframework.web.util.UriUtils;

/**
 * TOTP (RFC 6238) with SHA-1, six digits and 30 seconds, the only parameters that every
 * authenticator app supports.
 */
final class TotpService {

	private static final String SECRET = "app secret";

	private static final int SECRET_BYTES = 20;

	private static final long STEP_SECONDS = 30;

	private static final Duration ENROLLMENT_TTL = Duration.ofMinutes(30);

	private static final TimeBasedOneTimePasswordGenerator GENERATOR = new TimeBasedOneTimePasswordGenerator();

	private final AuthStore store;

	private final Sealer dataSealer;

	private final Supplier<String> siteName;

	private final Clock clock;

	TotpService(AuthStore store, Sealer dataSealer, Supplier<String> siteName, Clock clock) {
		this.store = store;
		this.dataSealer = dataSealer;
		this.siteName = siteName;
		this.clock = clock;
	}

	/**
	 * Returns the URI and secret that a session or pending sign-in is enrolling, which is
	 * the same in every tab. It has no effect until it is confirmed.
	 */
	Map<String, Object> beginEnrollment(SessionRow row, FactorOwner owner) {
		StoreKey key = enrollmentKey(row.id());
		String stored = this.store.get(key).orElseGet(() -> {
			String generated = this.dataSealer.seal(SECRET, new Base32().encodeToString(Bytes.random(SECRET_BYTES)));
			return this.store.putIfAbsent(key, generated, this.clock.instant().plus(ENROLLMENT_TTL)) ? generated
					: this.store.get(key).orElse(generated);
		});
		String secret = decrypt(stored);
		String issuer = label(this.siteName.get());
		String account = label(
				Optional.ofNullable(owner.email()).or(() -> StoredIdentity.usernameOf(row)).orElse(owner.subject()));
		return Map.of("uri", "otpauth://totp/%s:%s?secret=%s&issuer=%s".formatted(issuer, account, secret, issuer),
				"secret", secret.replaceAll("(.{4})(?!$)", "$1 "));
	}

	/** A colon would end the issuer name. Truncating keeps the QR code easy to scan. */
	private static String label(String name) {
		String cut = name.codePoints()
			.limit(64)
			.collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
			.toString();
		return UriUtils.encode(cut.replace(':', ' '), StandardCharsets.UTF_8);
	}

	/** The returned factor has the given code already used up. */
	FactorSet.Totp confirmEnrollment(SessionRow row, String code) {
		long now = this.clock.instant().getEpochSecond();
		return this.store.get(enrollmentKey(row.id()))
			.flatMap((secret) -> matchingTimeStep(secret, code).map((step) -> new FactorSet.Totp(secret, step, now, 0)))
			.orElseThrow(() -> new SignInException(ErrorCodes.INVALID_CODE,
					"The TOTP code does not match the secret that is being enrolled, or the enrolment has expired"));
	}

	void moveEnrollment(String earlierSessionId, SessionRow row) {
		this.store.get(enrollmentKey(earlierSessionId))
			.filter((secret) -> this.store.putIfAbsent(enrollmentKey(row.id()), secret,
					this.clock.instant().plus(ENROLLMENT_TTL)))
			.ifPresent((secret) -> this.store.take(enrollmentKey(earlierSessionId)));
	}

	void endEnrollment(SessionRow row) {
		FactorChanges.bestEffort(() -> this.store.take(enrollmentKey(row.id())));
	}

	/**
	 * Marks the code as used. Returns the set unchanged if the code is wrong, or if it or
	 * a later code was used before (RFC 6238 §5.2).
	 */
	FactorSet consume(FactorSet set, String code) {
		return Optional.ofNullable(set.app())
			.flatMap((totp) -> matchingTimeStep(totp.secret(), code).filter((step) -> step > totp.lastStep())
				.map((step) -> set.withApp(new FactorSet.Totp(totp.secret(), step, totp.createdAt(),
						this.clock.instant().getEpochSecond()))))
			.orElse(set);
	}

	/**
	 * Accepts one time step early or late, for clock drift and typing delay (RFC 6238
	 * §5.2).
	 */
	private Optional<Long> matchingTimeStep(String sealedSecret, String code) {
		SecretKeySpec key = new SecretKeySpec(new Base32().decode(decrypt(sealedSecret)), GENERATOR.getAlgorithm());
		String digits = OneTimeCodeService.digits(code);
		long now = this.clock.instant().getEpochSecond() / STEP_SECONDS;
		return Stream.of(now + 1, now, now - 1)
			.filter((step) -> Bytes.constantTimeEquals(codeAt(key, step), digits))
			.findFirst();
	}

	private static String codeAt(SecretKeySpec key, long step) {
		try {
			return GENERATOR.generateOneTimePasswordString(key, Instant.ofEpochSecond(step * STEP_SECONDS),
					Locale.ROOT);
		}
		catch (InvalidKeyException ex) {
			throw new IllegalStateException(ex);
		}
	}

	private String decrypt(String sealed) {
		return this.dataSealer.open(SECRET, sealed, String.class)
			.orElseThrow(() -> new IllegalStateException(
					"A TOTP secret cannot be decrypted with the store's data encryption key"));
	}

	private static StoreKey enrollmentKey(String sessionId) {
		return StoreKey.of("app-set-up", Bytes.digest(sessionId));
	}

}
