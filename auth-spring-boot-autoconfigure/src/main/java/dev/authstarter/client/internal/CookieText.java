package dev.authstarter.client.internal;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Optional;

import dev.authstarter.internal.Bytes;

/** Encodes arbitrary text as a cookie value. */
final class CookieText {

	private CookieText() {
	}

	static String encode(String text) {
		return Bytes.encode(text.getBytes(StandardCharsets.UTF_8));
	}

	static Optional<String> decode(String value) {
		try {
			return Optional.of(new String(Base64.getUrlDecoder().decode(value), StandardCharsets.UTF_8));
		}
		catch (IllegalArgumentException ex) {
			return Optional.empty();
		}
	}

}
