package dev.authstarter.internal.remote;

import java.time.Duration;

/**
 * What calls to a server may cost, and where they may go.
 *
 * @param timeout for one call, from the name look-up to the last byte
 * @param maxKilobytes of an answer, packed or unpacked
 * @param maxConcurrentCalls that may wait for one endpoint at a time
 * @param timeoutThreshold how many in a row show that an endpoint is down
 * @param publicOnly whether somebody other than the application's owner chose the URLs
 */
public record OutboundLimits(Duration timeout, int maxKilobytes, int maxConcurrentCalls, int timeoutThreshold,
		boolean publicOnly) {
}
