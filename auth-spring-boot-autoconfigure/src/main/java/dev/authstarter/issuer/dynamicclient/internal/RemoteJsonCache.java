package dev.authstarter.issuer.dynamicclient.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.authstarter.internal.LogText;
import dev.authstarter.internal.Origin;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.remote.Bystanders;
import dev.authstarter.internal.remote.OutboundClient;
import dev.authstarter.internal.remote.OutboundException;
import dev.authstarter.internal.remote.OutboundLimits;
import dev.authstarter.internal.remote.OutboundResponse;
import dev.authstarter.internal.remote.SsrfGuard;
import dev.authstarter.issuer.internal.client.RefundableCharges;
import dev.authstarter.issuer.internal.protocol.OAuthException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.RateLimitException;
import dev.authstarter.signin.internal.limit.IpRateLimiter;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.http.HttpHeaders;

/**
 * Fetches and keeps the JSON at URLs that strangers choose. Only a plain 200 from a
 * public https address counts, and only what was found good is kept.
 *
 * @param <T> a document, as it is kept
 */
final class RemoteJsonCache<T> {

	private static final Log logger = LogFactory.getLog(RemoteJsonCache.class);

	private static final int MAX_CALLS = 16;

	private static final int MAX_ENTRIES = 1000;

	private static final Duration TIMEOUT = Duration.ofSeconds(5);

	private static final Duration USUAL_AGE = Duration.ofMinutes(5);

	private static final Duration MAX_AGE = Duration.ofDays(1);

	/** What a gateway in front of a good document answers now and then. */
	private static final Set<Integer> PASSING = Set.of(403, 408, 429);

	private static final Pattern AGE = Pattern.compile("(?:^|[ ,])max-age=\"?(\\d{1,18})");

	private final Cache<String, Copy<T>> copies = Caffeine.newBuilder()
		.maximumSize(MAX_ENTRIES)
		.executor(Runnable::run)
		.build();

	private final Map<String, CompletableFuture<T>> running = new ConcurrentHashMap<>();

	/** For all URLs together, since a stranger has any number of them. */
	private final Semaphore places = new Semaphore(MAX_CALLS);

	private final Bystanders bystanders = new Bystanders();

	private final String what;

	private final OutboundClient anywhere;

	private final OutboundClient loopback;

	private final IpRateLimiter limits;

	private final Site site;

	private final Clock clock;

	RemoteJsonCache(String what, int maxKilobytes, SsrfGuard network, IpRateLimiter limits, Site site, Clock clock) {
		this.what = what;
		this.anywhere = new OutboundClient(new OutboundLimits(TIMEOUT, maxKilobytes, MAX_CALLS, 3, true), network,
				clock);
		this.loopback = new OutboundClient(new OutboundLimits(TIMEOUT, maxKilobytes, MAX_CALLS, 3, false), clock);
		this.limits = limits;
		this.site = site;
		this.clock = clock;
	}

	Optional<T> kept(String url) {
		return Optional.ofNullable(this.copies.getIfPresent(url))
			.filter((copy) -> this.clock.instant().isBefore(copy.until()))
			.map(Copy::value);
	}

	/**
	 * @param reader throws {@link OAuthException} for a document that is no good
	 */
	T fetch(String url, Function<Map<String, Object>, T> reader, HttpServletRequest request) {
		RefundableCharges.add(request, this.limits.request(request));
		CompletableFuture<T> own = new CompletableFuture<>();
		CompletableFuture<T> other = this.running.putIfAbsent(url, own);
		try {
			if (other == null) {
				run(url, reader, own);
			}
			return this.bystanders.await(Objects.requireNonNullElse(other, own), this.what);
		}
		catch (OutboundException ex) {
			// The cause would tell a stranger what answers at that address.
			logger.info(LogText.of(ex.getMessage()));
			throw new OAuthException(ErrorCodes.UNAVAILABLE,
					"%s could not be fetched. It must be at a public https address, small and quick"
						.formatted(this.what));
		}
	}

	private void run(String url, Function<Map<String, Object>, T> reader, CompletableFuture<T> result) {
		try {
			result.complete(read(url, reader));
		}
		catch (RuntimeException | Error ex) {
			result.completeExceptionally(ex);
		}
		finally {
			this.running.remove(url);
		}
	}

	private T read(String url, Function<Map<String, Object>, T> reader) {
		if (!this.places.tryAcquire()) {
			// Or whoever holds every place with slow hosts would lock out the clients
			// that are in use.
			return Optional.ofNullable(this.copies.getIfPresent(url))
				.filter((copy) -> this.clock.instant().isBefore(copy.until().plus(MAX_AGE)))
				.map(Copy::value)
				.orElseThrow(() -> new RateLimitException(ErrorCodes.TOO_MANY_REQUESTS, "fetches at a time", TIMEOUT));
		}
		OutboundResponse reply = call(url);
		if (reply.status() >= 500 || PASSING.contains(reply.status())) {
			throw new OutboundException(reply.toString());
		}
		this.copies.invalidate(url);
		T value = reader.apply(reply.json()
			.filter((any) -> reply.status() == 200)
			.orElseThrow(() -> OAuthException
				.invalidClient(this.what + " must be a JSON object, with the status 200 and no redirect")));
		Duration lifetime = lifetime(reply);
		if (lifetime.toSeconds() > 0) {
			this.copies.put(url, new Copy<>(value, this.clock.instant().plus(lifetime)));
		}
		return value;
	}

	/** Gives up its place at the end. */
	private OutboundResponse call(String url) {
		try {
			boolean developing = this.site.origin().loopback()
					&& Origin.of(url).filter((origin) -> origin.loopback() && origin.secure()).isPresent();
			return (developing ? this.loopback : this.anywhere).get(this.what + " at", url, Map.of());
		}
		finally {
			this.places.release();
		}
	}

	/** RFC 9111 §4.2. */
	private Duration lifetime(OutboundResponse reply) {
		String control = String.join(",", reply.headers().allValues(HttpHeaders.CACHE_CONTROL))
			.toLowerCase(Locale.ROOT);
		if (control.contains("no-store") || control.contains("no-cache")) {
			return Duration.ZERO;
		}
		Matcher told = AGE.matcher(control);
		Duration whole = told.find() ? Duration.ofSeconds(Long.parseLong(told.group(1)))
				: reply.header(HttpHeaders.EXPIRES).map(this::until).orElse(USUAL_AGE);
		long spent = reply.header(HttpHeaders.AGE)
			.filter((age) -> age.matches("\\d{1,9}"))
			.map(Long::parseLong)
			.orElse(0L);
		return Collections.min(List.of(whole.minusSeconds(spent), MAX_AGE));
	}

	private Duration until(String expires) {
		try {
			return Duration.between(this.clock.instant(),
					ZonedDateTime.parse(expires, DateTimeFormatter.RFC_1123_DATE_TIME).toInstant());
		}
		catch (DateTimeParseException ex) {
			return Duration.ZERO;
		}
	}

	private record Copy<T>(T value, Instant until) {
	}

}
