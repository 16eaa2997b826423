package dev.authstarter.autoconfigure.internal.settings;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings under {@code auth.outbound}.
 *
 * @param proxyResolvesNames Whether the outbound proxy alone resolves host names. It must
 * then keep URLs that tenants and dynamic clients choose out of your network.
 * @param sslBundle SSL bundle for calls to providers, issuers and clients. Its trust
 * store replaces the JVM's.
 */
public record OutboundProperties(@DefaultValue("false") boolean proxyResolvesNames, @Nullable String sslBundle) {
}
