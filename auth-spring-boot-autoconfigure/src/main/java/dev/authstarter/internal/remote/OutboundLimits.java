package dev.authstarter.internal.remote;

import java.time.Duration;

/**
 * The limits of an {@link OutboundClient}.
 *
 * @param timeout for one call, from the DNS lookup to the last byte
 * @param maxKilobytes of a response body, after decompression
 * @param maxConcurrentCalls to one endpoint
 * @param timeoutThreshold the consecutive timeouts that open an endpoint's circuit
 * @param publicOnly whether a third party chose the URLs, so that {@link SsrfGuard}
 * applies
 */
public record OutboundLimits(Duration timeout, int maxKilobytes, int maxConcurrentCalls, int timeoutThreshold,
		boolean publicOnly) {
}
