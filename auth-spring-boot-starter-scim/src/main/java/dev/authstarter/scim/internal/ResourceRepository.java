package dev.authstarter.scim.internal;

import java.time.Instant;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.internal.EnterpriseUser;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.store.internal.StoreUpdates;
import org.jspecify.annotations.Nullable;

/**
 * Stores users and groups, with an index for each attribute that clients look up. An
 * index entry is written before its resource and checked against it when read, so a write
 * that fails halfway leaves nothing wrong. Callers hold the resource's {@link #lockOf
 * lock}.
 */
final class ResourceRepository {

	private static final String KIND = "scim-resource";

	private static final String INDEX = "scim-index";

	private final AuthStore store;

	private final ResourceOrder order;

	ResourceRepository(AuthStore store, ResourceOrder order) {
		this.store = store;
		this.order = order;
	}

	static String lockOf(String connection, ResourceType type, String id) {
		return "scim " + connection + " " + type + " id " + id;
	}

	/** Taken after the resource's lock, while a unique name is checked and stored. */
	static String nameLockOf(String connection, ResourceType type, String name) {
		return "scim " + connection + " " + type + " name " + fold(name);
	}

	/** Whether the text could be an id, and so part of a store key. */
	static boolean isId(String text) {
		return text.matches("[0-9a-f-]{36}");
	}

	Optional<Resource> findById(String connection, ResourceType type, String id) {
		return this.store.get(key(connection, type, id))
			.map((json) -> Json.read(json, Stored.class))
			.map((stored) -> new Resource(connection, type, id, ScimJson.parseStored(stored.attributes()),
					Instant.ofEpochMilli(stored.created()), Instant.ofEpochMilli(stored.lastModified()), stored.page(),
					stored.userId()));
	}

	/** Empty if the SCIM id stands for another person by now. */
	Optional<Resource> findUser(EnterpriseUser user) {
		return Optional.ofNullable(user.directoryId())
			.flatMap((id) -> findById(user.connection(), ResourceType.USER, id))
			.filter((resource) -> user.id().equals(resource.userId()));
	}

	Resource require(String connection, ResourceType type, String id) {
		return findById(connection, type, id).orElseThrow(() -> ScimError.notFound(type.label()));
	}

	/** Ignores case, and returns the oldest first. */
	List<Resource> findByIndex(String connection, ResourceType type, String attribute, String value) {
		return this.store.list(INDEX, indexOwner(connection, type, attribute, value))
			.stream()
			.flatMap((entry) -> findById(connection, type, entry.key().name()).stream())
			.filter((found) -> found.valuesOf(attribute).map(ResourceRepository::fold).anyMatch(fold(value)::equals))
			.sorted(Comparator.comparing(Resource::created).thenComparing(Resource::id))
			.toList();
	}

	/** The users who are matched to a normalised address. */
	List<Resource> findByAddress(Connection connection, String address) {
		return Stream.of("userName", "emails")
			.flatMap((attribute) -> findByIndex(connection.id(), ResourceType.USER, attribute, address).stream())
			.filter((user) -> user.addressesIn(connection).contains(address))
			.distinct()
			.toList();
	}

	List<String> findAllIds(String connection, ResourceType type) {
		return this.order.ids(connection, type);
	}

	Stream<Resource> findAll(String connection, ResourceType type, Stream<String> ids) {
		return ids.flatMap((id) -> findById(connection, type, id).stream());
	}

	void requireUniqueName(Resource resource) {
		String attribute = resource.type().nameAttribute();
		if (findByIndex(resource.connection(), resource.type(), attribute, resource.name()).stream()
			.anyMatch((other) -> !other.id().equals(resource.id()))) {
			throw ScimError.conflict("Another %s has this %s".formatted(resource.type().label(), attribute));
		}
	}

	/**
	 * A resource that cannot be listed is taken back, so that the client's retry adds it.
	 */
	Resource add(Resource draft) {
		Resource resource = draft.withPage(this.order.nextPage(draft.connection(), draft.type()));
		write(resource, Set.of());
		try {
			this.order.add(resource);
		}
		catch (StoreUnavailableException ex) {
			delete(resource);
			throw ex;
		}
		return resource;
	}

	/**
	 * Also lists the resource, in case the node that added it stopped before it could.
	 */
	Resource update(Resource before, Resource after) {
		Set<StoreKey> earlier = indexKeys(before);
		write(after, earlier);
		earlier.removeAll(indexKeys(after));
		earlier.forEach(this.store::take);
		this.order.add(after);
		return after;
	}

	private void write(Resource resource, Set<StoreKey> indexed) {
		indexKeys(resource).stream()
			.filter((key) -> !indexed.contains(key))
			.forEach((key) -> this.store.putIfAbsent(key, "", AuthStore.NEVER));
		StoreUpdates.put(this.store, key(resource.connection(), resource.type(), resource.id()),
				Json.write(new Stored(Json.write(resource.attributes()), resource.created().toEpochMilli(),
						resource.lastModified().toEpochMilli(), resource.page(), resource.userId())));
	}

	void delete(Resource resource) {
		this.order.remove(resource);
		this.store.take(key(resource.connection(), resource.type(), resource.id()));
		indexKeys(resource).forEach(this.store::take);
	}

	private static Set<StoreKey> indexKeys(Resource resource) {
		return resource.type()
			.indexedAttributes()
			.stream()
			.flatMap((attribute) -> resource.valuesOf(attribute)
				.map((value) -> new StoreKey(INDEX,
						indexOwner(resource.connection(), resource.type(), attribute, value), resource.id())))
			.collect(Collectors.toCollection(HashSet::new));
	}

	private static String indexOwner(String connection, ResourceType type, String attribute, String value) {
		return Bytes.digest(connection + " " + type + " " + attribute + " " + fold(value));
	}

	private static String fold(String value) {
		return Address.email(value).map(Address::value).orElseGet(() -> value.toLowerCase(Locale.ROOT));
	}

	private static StoreKey key(String connection, ResourceType type, String id) {
		return StoreKey.of(KIND, Bytes.digest(connection + " " + type + " " + id));
	}

	@JsonInclude(JsonInclude.Include.NON_NULL)
	private record Stored(String attributes, long created, long lastModified, long page, @Nullable String userId) {
	}

}
