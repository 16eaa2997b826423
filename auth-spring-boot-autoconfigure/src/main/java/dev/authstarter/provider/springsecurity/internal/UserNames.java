package dev.authstarter.provider.springsecurity.internal;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * The spellings of a user name that databases and directories treat as equal.
 */
final class UserNames {

	private static final int MAX_LENGTH = 256;

	/** What LDAP's string preparation (RFC 4518 §2.2) and Unicode collations ignore. */
	private static final Pattern INVISIBLE = Pattern
		.compile("[\\p{Cf}\\u034F\\u1806\\u180B-\\u180D\\uFE00-\\uFE0F\\uFFFC]");

	private static final Pattern ACCENTS = Pattern.compile("\\p{InCombiningDiacriticalMarks}");

	private static final Pattern SPACES = Pattern.compile("(?U)\\s+");

	private UserNames() {
	}

	/**
	 * False for text that is no user's name, and that a database may refuse to look up.
	 */
	static boolean isPlausible(String name) {
		return !name.isBlank() && name.length() <= MAX_LENGTH && name.chars().noneMatch(Character::isISOControl);
	}

	/** In lower case, without invisible characters or extra spaces. */
	static String foldCase(String name) {
		String visible = INVISIBLE.matcher(Normalizer.normalize(name, Normalizer.Form.NFKC)).replaceAll("");
		return SPACES.matcher(visible).replaceAll(" ").strip().toLowerCase(Locale.ROOT);
	}

	/** As {@link #foldCase}, and without accents, which MySQL ignores by default. */
	static String fold(String name) {
		// By way of upper case, so that the sharp s becomes "ss".
		String lower = foldCase(name).toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
		String plain = ACCENTS.matcher(Normalizer.normalize(lower, Normalizer.Form.NFD)).replaceAll("");
		return Normalizer.normalize(plain, Normalizer.Form.NFC);
	}

}
