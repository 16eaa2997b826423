package dev.authstarter.issuer.dynamicclient.internal;

import java.util.Optional;
import java.util.regex.Pattern;

import org.springframework.util.StringUtils;

/** Sanitizes the name of a dynamic client for display. */
final class ClientNames {

	private static final int MAX_LENGTH = 60;

	/** Bidirectional controls and other invisible characters. */
	private static final Pattern INVISIBLE = Pattern
		.compile("[\\p{Cf}\\p{Cs}\\p{Co}\\u115F\\u1160\\u2800\\u3164\\uFFA0]");

	private static final Pattern SPACE = Pattern.compile("[\\p{Z}\\p{Cc}]+");

	/** Stacked combining marks can cover the neighbouring lines. */
	private static final Pattern STACKED_MARKS = Pattern.compile("(\\p{M}{3})\\p{M}+");

	private ClientNames() {
	}

	/** Empty if nothing is left. */
	static Optional<String> sanitize(String name) {
		String text = STACKED_MARKS.matcher(SPACE.matcher(INVISIBLE.matcher(name).replaceAll("")).replaceAll(" "))
			.replaceAll("$1")
			.strip();
		if (text.codePointCount(0, text.length()) > MAX_LENGTH) {
			text = text.substring(0, text.offsetByCodePoints(0, MAX_LENGTH - 1)) + "\u2026";
		}
		return Optional.of(text).filter(StringUtils::hasText);
	}

}
