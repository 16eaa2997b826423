package dev.authstarter.provider.springsecurity.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;

/**
 * Stores the lists of authorities that would not fit in a cookie, as for a user with
 * hundreds of directory groups. A list is stored under its digest and names no user, so
 * it never changes and every node can cache it.
 */
final class AuthoritySets {

	/** Longer than any session goes without being renewed or refreshed by default. */
	private static final Duration RETENTION = Duration.ofDays(400);

	private static final int MAX_CACHED_AUTHORITIES = 200_000;

	private final Cache<String, List<String>> cache = Caffeine.newBuilder()
		.maximumWeight(MAX_CACHED_AUTHORITIES)
		.<String, List<String>>weigher((id, authorities) -> authorities.size())
		.build();

	private final AuthStore store;

	private final Clock clock;

	AuthoritySets(AuthStore store, Clock clock) {
		this.store = store;
		this.clock = clock;
	}

	/** Stores the list or extends its life, and returns its id. */
	String save(List<String> authorities) {
		String json = Json.write(authorities);
		String id = Bytes.encode(Bytes.sha256(json));
		Instant expiry = this.clock.instant().plus(RETENTION);
		if (!this.store.replace(key(id), json, json, expiry)) {
			this.store.putIfAbsent(key(id), json, expiry);
		}
		return id;
	}

	Optional<List<String>> find(String id) {
		return Optional.ofNullable(this.cache.getIfPresent(id)).or(() -> {
			Optional<List<String>> stored = this.store.get(key(id))
				.map((json) -> List.of(Json.read(json, String[].class)));
			stored.ifPresent((authorities) -> this.cache.put(id, authorities));
			return stored;
		});
	}

	private static StoreKey key(String id) {
		return StoreKey.of("authority-set", id);
	}

}
