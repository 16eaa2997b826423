package dev.authstarter.internal;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import org.jspecify.annotations.Nullable;

import org.springframework.web.util.UriUtils;

/** Builds encoded query strings and checks URL paths. */
public final class Urls {

	private static final Pattern DOT_SEGMENT = Pattern.compile("(?i)/(\\.|%2e){1,2}(/|;|$)");

	private Urls() {
	}

	/** Appends to the query of an already encoded URL, before its fragment. */
	public static String withQuery(String url, Map<String, String> parameters) {
		if (parameters.isEmpty()) {
			return url;
		}
		int hash = url.indexOf('#');
		String head = (hash < 0) ? url : url.substring(0, hash);
		return head + (head.contains("?") ? "&" : "?") + query(parameters) + url.substring(head.length());
	}

	public static String withQuery(String url, String name, @Nullable String value) {
		return (value != null) ? withQuery(url, Map.of(name, value)) : url;
	}

	public static String query(Map<String, String> parameters) {
		return parameters.entrySet()
			.stream()
			.map((entry) -> encode(entry.getKey()) + "=" + encode(entry.getValue()))
			.collect(Collectors.joining("&"));
	}

	/**
	 * Detects path traversal: after normalization, a path with such a segment is no
	 * longer the one that was checked.
	 */
	public static boolean hasDotSegment(String path) {
		return DOT_SEGMENT.matcher(path).find();
	}

	/** {@code URI.toASCIIString} would throw for an unpaired surrogate. */
	public static boolean isAscii(String url) {
		return url.chars().allMatch((character) -> character < 0x80);
	}

	private static String encode(String value) {
		return UriUtils.encode(value, StandardCharsets.UTF_8);
	}

}
