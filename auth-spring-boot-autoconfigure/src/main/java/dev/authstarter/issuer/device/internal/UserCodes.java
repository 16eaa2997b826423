package dev.authstarter.issuer.device.internal;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

import dev.authstarter.internal.Bytes;

/**
 * User codes are eight consonants, which spell no words and are hard to confuse (RFC 8628
 * §6.1).
 */
final class UserCodes {

	private static final String LETTERS = "BCDFGHJKLMNPQRSTVWXZ";

	private static final int LENGTH = 8;

	private static final Pattern SEPARATORS = Pattern.compile("[\\s\\p{Z}\\p{Pd}\\p{Cf}\\u2212\\u30FC]");

	private UserCodes() {
	}

	static String generate() {
		StringBuilder code = new StringBuilder();
		for (int i = 0; i < LENGTH; i++) {
			code.append(LETTERS.charAt(Bytes.randomBelow(LETTERS.length())));
		}
		return code.insert(LENGTH / 2, '-').toString();
	}

	/** Formats a valid code as the device shows it. */
	static String format(String typed) {
		return new StringBuilder(normalize(typed)).insert(LENGTH / 2, '-').toString();
	}

	/** Removes differences of case, character width and separators. */
	static String normalize(String typed) {
		return SEPARATORS.matcher(Normalizer.normalize(typed, Normalizer.Form.NFKC))
			.replaceAll("")
			.toUpperCase(Locale.ROOT);
	}

}
