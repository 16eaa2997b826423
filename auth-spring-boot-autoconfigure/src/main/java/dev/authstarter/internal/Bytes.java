package dev.authstarter.internal;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;

import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

import org.jspecify.annotations.Nullable;

/** Random values, digests and base64url encoding. */
public final class Bytes {

	private static final SecureRandom RANDOM = new SecureRandom();

	private static final Base64.Encoder ENCODER = Base64.getUrlEncoder().withoutPadding();

	/** A prototype: cloning it is faster than a provider lookup. */
	private static final MessageDigest SHA_256 = newSha256();

	private Bytes() {
	}

	public static byte[] random(int length) {
		byte[] bytes = new byte[length];
		RANDOM.nextBytes(bytes);
		return bytes;
	}

	public static String randomText(int bytes) {
		return encode(random(bytes));
	}

	public static int randomBelow(int bound) {
		return RANDOM.nextInt(bound);
	}

	public static String encode(byte[] bytes) {
		return ENCODER.encodeToString(bytes);
	}

	public static String encodeText(String text) {
		return encode(text.getBytes(StandardCharsets.UTF_8));
	}

	public static Optional<String> decodeText(String value) {
		try {
			return Optional.of(new String(Base64.getUrlDecoder().decode(value), StandardCharsets.UTF_8));
		}
		catch (IllegalArgumentException ex) {
			return Optional.empty();
		}
	}

	/**
	 * Whether each dot-separated part is canonical base64url. Decoders ignore stray
	 * characters and unused bits, which would make tokens malleable.
	 */
	public static boolean isCanonicalBase64Url(String compact) {
		try {
			return Arrays.stream(compact.split("\\.", -1))
				.allMatch((part) -> encode(Base64.getUrlDecoder().decode(part)).equals(part));
		}
		catch (IllegalArgumentException ex) {
			return false;
		}
	}

	public static boolean isUrlSafe(String text) {
		for (int i = 0; i < text.length(); i++) {
			char c = text.charAt(i);
			if (!((c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' || c == '-')) {
				return false;
			}
		}
		return true;
	}

	public static byte[] sha256(String text) {
		byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
		try {
			return ((MessageDigest) SHA_256.clone()).digest(bytes);
		}
		catch (CloneNotSupportedException ex) {
			return newSha256().digest(bytes);
		}
	}

	private static MessageDigest newSha256() {
		try {
			return MessageDigest.getInstance("SHA-256");
		}
		catch (NoSuchAlgorithmException ex) {
			throw new IllegalStateException(ex);
		}
	}

	public static String digest(String text) {
		return encode(Arrays.copyOf(sha256(text), 16));
	}

	public static byte[] hmac(byte[] key, String text) {
		try {
			Mac mac = Mac.getInstance("HmacSHA256");
			mac.init(new SecretKeySpec(key, "HmacSHA256"));
			return mac.doFinal(text.getBytes(StandardCharsets.UTF_8));
		}
		catch (GeneralSecurityException ex) {
			throw new IllegalStateException(ex);
		}
	}

	public static boolean constantTimeEquals(@Nullable String expected, @Nullable String given) {
		return expected != null && given != null && MessageDigest.isEqual(given.getBytes(StandardCharsets.UTF_8),
				expected.getBytes(StandardCharsets.UTF_8));
	}

}
