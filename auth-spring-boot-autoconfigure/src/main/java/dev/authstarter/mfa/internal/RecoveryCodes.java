package dev.authstarter.mfa.internal;

import java.text.Normalizer;
import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.internal.Bytes;
import dev.authstarter.signin.internal.Reply;
import org.apache.commons.codec.binary.Base32;

/**
 * A new set of ten recovery codes. Each has 120 bits, too many for brute force, so a
 * plain hash is enough to store them (NIST SP 800-63B §5.1.2.2).
 */
final class RecoveryCodes {

	static final String VARIABLE = "recoveryCodes";

	private static final int COUNT = 10;

	private static final int BYTES = 15;

	private static final int LENGTH = 24;

	private final List<String> codes = Stream.generate(RecoveryCodes::generate).limit(COUNT).toList();

	private final long createdAt;

	RecoveryCodes(Clock clock) {
		this.createdAt = clock.instant().getEpochSecond();
	}

	private static String generate() {
		return new Base32().encodeToString(Bytes.random(BYTES))
			.toLowerCase(Locale.ROOT)
			.replaceAll("(.{6})(?!$)", "$1-");
	}

	List<String> plainText() {
		return this.codes;
	}

	Reply.View page() {
		return Reply.page("recovery-codes").with(VARIABLE, this.codes);
	}

	FactorSet addTo(FactorSet set) {
		List<String> hashes = this.codes.stream().map(RecoveryCodes::hash).toList();
		return set.withRecovery(new FactorSet.Recovery(hashes, this.createdAt, 0, null));
	}

	static boolean isRecoveryCode(String code) {
		return normalize(code).length() == LENGTH;
	}

	/** Returns the set without the code; unchanged if the code is not in it. */
	static FactorSet consume(FactorSet set, String code, String signInId, long now) {
		FactorSet.Recovery recovery = set.recovery();
		String hash = hash(code);
		if (recovery == null || !recovery.hashes().contains(hash)) {
			return set;
		}
		List<String> rest = recovery.hashes().stream().filter((other) -> !other.equals(hash)).toList();
		return set.withRecovery(new FactorSet.Recovery(rest, recovery.createdAt(), now, receipt(code, signInId)));
	}

	/**
	 * Whether this sign-in has consumed the code, so that it may retry after a failure.
	 */
	static boolean wasConsumedBy(FactorSet set, String code, String signInId) {
		return set.recovery() != null && receipt(code, signInId).equals(set.recovery().receipt());
	}

	private static String receipt(String code, String signInId) {
		return Bytes.digest(signInId + " " + hash(code));
	}

	private static String hash(String code) {
		return Bytes.encode(Bytes.sha256("recovery code " + normalize(code)));
	}

	/** Accepts full-width letters, and 0, 1 and 8 for the letters that they resemble. */
	private static String normalize(String code) {
		return Normalizer.normalize(code, Normalizer.Form.NFKC)
			.toLowerCase(Locale.ROOT)
			.replaceAll("[^a-z0-9]", "")
			.replace('0', 'o')
			.replace('1', 'l')
			.replace('8', 'b');
	}

}
