package dev.authstarter.internal;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.stream.Collectors;

import org.jspecify.annotations.Nullable;

import org.springframework.web.util.UriUtils;

/** Adds values to URLs so that they stay values. */
public final class Urls {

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

	private static String encode(String value) {
		return UriUtils.encode(value, StandardCharsets.UTF_8);
	}

}
