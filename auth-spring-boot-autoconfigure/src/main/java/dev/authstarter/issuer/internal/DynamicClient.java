package dev.authstarter.issuer.internal;

import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;

/**
 * A client that has registered itself or is known by its metadata document. Everything
 * that it says about itself is unverified.
 *
 * @param publisher the host of its metadata document; null if it registered
 * @param keys null if it does not use {@code private_key_jwt}
 * @param keysOptional whether it may also act as a public client
 */
public record DynamicClient(@Nullable String publisher, @Nullable ClientKeys keys, boolean keysOptional) {

	public static final String REGISTERED_ID_PREFIX = "dcr_";

	private static final Pattern REGISTERED_ID = Pattern.compile(REGISTERED_ID_PREFIX + "[\\w-]{22}");

	public static boolean isRegisteredId(String id) {
		return REGISTERED_ID.matcher(id).matches();
	}

}
