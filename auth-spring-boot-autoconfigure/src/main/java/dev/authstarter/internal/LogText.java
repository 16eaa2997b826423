package dev.authstarter.internal;

import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;

/** Truncates untrusted text and removes control characters, against log injection. */
public final class LogText {

	private static final int MAX_LENGTH = 200;

	private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

	private LogText() {
	}

	public static String of(@Nullable Object value) {
		return of(value, MAX_LENGTH);
	}

	public static String of(@Nullable Object value, int maxLength) {
		String text = String.valueOf(value);
		String cut = (text.length() > maxLength) ? text.substring(0, maxLength) + "..." : text;
		return withoutControls(cut);
	}

	public static String withoutControls(String text) {
		return CONTROL.matcher(text).replaceAll("?");
	}

}
