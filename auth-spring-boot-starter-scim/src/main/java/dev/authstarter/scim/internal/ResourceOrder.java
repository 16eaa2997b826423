package dev.authstarter.scim.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.internal.StoreUpdates;

import org.springframework.util.StringUtils;

/**
 * Lists the ids of a connection's users or groups in the order of their creation. The
 * store cannot page, so the ids are kept in entries of 200, and a change rewrites one.
 */
final class ResourceOrder {

	private static final String KIND = "scim-page";

	private static final String COUNTER = "scim-count";

	private static final int PAGE_SIZE = 200;

	private final AuthStore store;

	ResourceOrder(AuthStore store) {
		this.store = store;
	}

	long nextPage(String connection, ResourceType type) {
		return Long
			.parseLong(this.store.increment(StoreKey.of(COUNTER, owner(connection, type)), 1, AuthStore.NEVER).value())
				/ PAGE_SIZE;
	}

	/** Does nothing if it is listed already. */
	void add(Resource resource) {
		String entry = resource.id() + " ";
		StoreUpdates.update(this.store, key(resource), (ids) -> Optional
			.of(ids.filter((listed) -> listed.contains(entry)).orElseGet(() -> ids.orElse("") + entry)));
	}

	void remove(Resource resource) {
		StoreUpdates.update(this.store, key(resource),
				(ids) -> ids.map((listed) -> listed.replace(resource.id() + " ", "")));
	}

	List<String> ids(String connection, ResourceType type) {
		return this.store.list(KIND, owner(connection, type))
			.stream()
			.sorted(Comparator.comparingLong((page) -> Long.parseLong(page.key().name())))
			.flatMap((page) -> Stream.of(StringUtils.tokenizeToStringArray(page.value(), " ")))
			.toList();
	}

	void clear(String connection, ResourceType type) {
		this.store.list(KIND, owner(connection, type)).forEach((page) -> this.store.take(page.key()));
		this.store.take(StoreKey.of(COUNTER, owner(connection, type)));
	}

	private static StoreKey key(Resource resource) {
		return new StoreKey(KIND, owner(resource.connection(), resource.type()), Long.toString(resource.page()));
	}

	private static String owner(String connection, ResourceType type) {
		return connection + "_" + type.label();
	}

}
