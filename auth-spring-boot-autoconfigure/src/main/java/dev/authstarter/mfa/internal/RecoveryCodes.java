package dev.authstarter.mfa.internal;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.internal.Bytes;
import org.apache.commons.codec.binary.Base32;

/**
 * Ten codes of 120 bits, which is too many to search, so a plain hash keeps them (NIST SP
 * 800-63B).
 */
public final class RecoveryCodes {

	private static final int COUNT = 10;

	private static final int BYTES = 15;

	private static final int LENGTH = 24;

	private final List<String> codes = Stream
		.generate(() -> new Base32().encodeToString(Bytes.random(BYTES))
			.toLowerCase(Locale.ROOT)
			.replaceAll("(.{6})(?!$)", "$1-"))
		.limit(COUNT)
		.toList();

	public List<String> plainText() {
		return this.codes;
	}

	public FactorSet.Recovery hashed(long now) {
		return new FactorSet.Recovery(this.codes.stream().map(RecoveryCodes::hash).toList(), now, 0, null);
	}

	public static boolean isRecoveryCode(String code) {
		return normalize(code).length() == LENGTH;
	}

	/** The set without that code; unchanged if it has none such. */
	public static FactorSet consume(FactorSet set, String code, String signInId, long now) {
		FactorSet.Recovery recovery = set.recovery();
		String hash = hash(code);
		return (recovery == null || !recovery.hashes().contains(hash)) ? set
				: set.withRecovery(new FactorSet.Recovery(
						recovery.hashes().stream().filter((other) -> !other.equals(hash)).toList(),
						recovery.createdAt(), now, receipt(code, signInId)));
	}

	/** Whether this very sign-in has spent the code, and has then met a failure. */
	public static boolean wasConsumedBy(FactorSet set, String code, String signInId) {
		return set.recovery() != null && receipt(code, signInId).equals(set.recovery().receipt());
	}

	private static String receipt(String code, String signInId) {
		return Bytes.digest(signInId + " " + hash(code));
	}

	private static String hash(String code) {
		return Bytes.encode(Bytes.sha256("recovery code " + normalize(code)));
	}

	/**
	 * Some keyboards type full-width letters. Base32 has no 0, 1 or 8, so those were
	 * misread.
	 */
	private static String normalize(String code) {
		return Normalizer.normalize(code, Normalizer.Form.NFKC)
			.toLowerCase(Locale.ROOT)
			.replaceAll("[^a-z0-9]", "")
			.replace('0', 'o')
			.replace('1', 'l')
			.replace('8', 'b');
	}

}
