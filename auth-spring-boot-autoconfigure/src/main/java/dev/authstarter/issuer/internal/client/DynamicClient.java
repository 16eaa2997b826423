package dev.authstarter.issuer.internal.client;

import org.jspecify.annotations.Nullable;

/**
 * What else is known of a client that has made itself known, and for which nobody
 * vouches.
 *
 * @param publisher the host of its metadata document; null if it registered
 * @param keys null if it does not use {@code private_key_jwt}
 * @param keysOptional whether it may also come without any proof
 */
public record DynamicClient(@Nullable String publisher, @Nullable ClientKeys keys, boolean keysOptional) {
}
