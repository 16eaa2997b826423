package dev.authstarter.signin.internal.limit;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

import dev.authstarter.internal.http.ClientAddress;
import dev.authstarter.signin.RateLimiter;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Rate limits by IP address, or by /64 network for IPv6.
 */
public final class IpRateLimiter {

	private final RateLimitCounters counters;

	private final LimitSettings settings;

	public IpRateLimiter(RateLimitCounters counters, LimitSettings settings) {
		this.counters = counters;
		this.settings = settings;
	}

	public RateLimiter.Permit request(HttpServletRequest request) {
		return acquire(requestLimits(request));
	}

	/**
	 * Counts an unauthenticated request that stores something, by network and in total.
	 */
	public RateLimiter.Permit anonymousRequest(String name, HttpServletRequest request, long perNetwork, long total,
			Duration window) {
		List<RateLimitCounters.Limit> limits = new ArrayList<>(requestLimits(request));
		limits.addAll(networkLimits(name + "-per-ip", request, perNetwork, window));
		limits.addAll(this.counters.limits(name, "", Optional.empty(), total, window));
		return acquire(limits);
	}

	/**
	 * Counts a guess at a secret that belongs to no account, such as a device's user
	 * code.
	 */
	public RateLimiter.Permit guess(String name, HttpServletRequest request, Duration maxWindow) {
		return acquire(networkLimits(name, request, this.settings.failuresPerAccount(),
				Collections.min(List.of(this.settings.window(), maxWindow))));
	}

	List<RateLimitCounters.Limit> requestLimits(HttpServletRequest request) {
		return networkLimits("requests-per-ip", request, this.settings.requestsPerIp(), this.settings.window());
	}

	private List<RateLimitCounters.Limit> networkLimits(String name, HttpServletRequest request, long max,
			Duration window) {
		String network = ClientAddress.of(request);
		return this.counters.limits(name, network, ClientAddress.ipv6SitePrefix(network), max, window);
	}

	private RateLimiter.Permit acquire(List<RateLimitCounters.Limit> limits) {
		this.counters.requireCapacity(limits);
		return this.counters.acquire(limits);
	}

}
