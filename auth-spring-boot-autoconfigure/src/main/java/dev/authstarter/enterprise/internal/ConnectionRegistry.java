package dev.authstarter.enterprise.internal;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

import dev.authstarter.account.internal.ManagedAddresses;
import dev.authstarter.enterprise.Connection;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.signin.internal.MfaTrust;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.internal.StoreUpdates;
import dev.authstarter.token.internal.DataEncryptionKey;
import dev.authstarter.token.internal.Sealer;

import org.springframework.util.Assert;

/**
 * Finds connections in the settings and in the store. Nothing is cached, so a change
 * applies on every node at once. A look-up reads two entries at most.
 */
public final class ConnectionRegistry implements MfaTrust, ManagedAddresses {

	private static final String KIND = "org-connection";

	private static final String OWNER = "all";

	private static final String DOMAIN = "org-domain";

	private final ConfiguredConnections configured;

	private final AuthStore store;

	private final Supplier<Sealer> sealer;

	ConnectionRegistry(ConfiguredConnections configured, AuthStore store, DataEncryptionKey key) {
		this.configured = configured;
		this.store = store;
		this.sealer = key::cachedSealer;
	}

	public Optional<ConnectionState> find(String id) {
		if (!Connection.isValidId(id)) {
			return Optional.empty();
		}
		Optional<StoredConnection> stored = findStored(id);
		boolean enabled = stored.map((found) -> found.status() == StoredConnection.Status.ENABLED).orElse(true);
		return this.configured.find(id)
			.map((state) -> new ConnectionState(state.connection(), state.enabled() && enabled, true))
			.or(() -> stored.flatMap((found) -> found.toState(id, this.sealer)));
	}

	/** The connection that has the domain of a normalised address. */
	Optional<Connection> findByAddress(String address) {
		return findByDomain(address.substring(address.indexOf('@') + 1));
	}

	/** The connection that is the only way to sign in with a normalised address. */
	Optional<Connection> findEnforcedFor(String address) {
		return findByAddress(address).filter((connection) -> connection.enforce() && connection.manages(address));
	}

	Optional<Connection> findByDomain(String domain) {
		return this.configured.findIdByDomain(domain)
			.flatMap(this.configured::find)
			.map(ConnectionState::connection)
			.or(() -> findSavedByDomain(domain));
	}

	/** A domain's entry counts only while its connection lists the domain. */
	Optional<Connection> findSavedByDomain(String domain) {
		return this.store.get(domainKey(domain))
			.flatMap(this::find)
			.map(ConnectionState::connection)
			.filter((connection) -> connection.domains().contains(domain));
	}

	List<Connection> findAll() {
		Map<String, Connection> all = new TreeMap<>();
		for (StoreEntry entry : this.store.list(KIND, OWNER)) {
			Json.read(entry.value(), StoredConnection.class)
				.toState(entry.key().name(), this.sealer)
				.ifPresent((state) -> all.put(entry.key().name(), state.connection()));
		}
		this.configured.all().forEach((state) -> all.put(state.connection().id(), state.connection()));
		return List.copyOf(all.values());
	}

	@Override
	public boolean enforcesOwnMfa(String provider) {
		return ConnectionState.idOf(provider)
			.flatMap(this::find)
			.filter((state) -> state.connection().trustMfa())
			.isPresent();
	}

	@Override
	public boolean contains(String address) {
		return findByAddress(address).isPresent();
	}

	Optional<StoredConnection> findStored(String id) {
		return this.store.get(key(id)).map((json) -> Json.read(json, StoredConnection.class));
	}

	/**
	 * Throws unless the id and the domains are free or already this customer's. A shared
	 * domain is the only sign that an id still stands for the same customer.
	 */
	void requireAvailable(Connection connection, Function<String, Optional<Connection>> byDomain) {
		findStored(connection.id()).ifPresent((before) -> {
			Assert.isTrue(before.status() != StoredConnection.Status.REMOVED,
					"A removed connection had this id, and its accounts must not pass to a new one. Choose another id");
			Assert.isTrue(before.domains().isEmpty() || !Collections.disjoint(before.domains(), connection.domains()),
					() -> ("This id had the domains %s, and its accounts must not pass to another customer. "
							+ "Choose another id or, for the same customer, keep one of those domains until the new ones are in use")
						.formatted(before.domains()));
		});
		for (String domain : connection.domains()) {
			byDomain.apply(domain)
				.ifPresent((owner) -> Assert.isTrue(owner.id().equals(connection.id()),
						() -> "%s belongs to the connection '%s'".formatted(domain, owner.id())));
		}
	}

	/** Stores a connection's settings, and keeps its status. */
	void save(Connection connection) {
		connection.domains().forEach((domain) -> StoreUpdates.put(this.store, domainKey(domain), connection.id()));
		StoredConnection.Values values = StoredConnection.valuesOf(connection, this.sealer);
		update(connection.id(), (before) -> new StoredConnection(connection.domains(), before.status(), values));
	}

	void update(String id, UnaryOperator<StoredConnection> change) {
		StoreUpdates.update(this.store, key(id), StoredConnection.class, (before) -> Optional
			.of(change.apply(before.orElse(new StoredConnection(List.of(), StoredConnection.Status.ENABLED, null)))));
	}

	private static StoreKey key(String id) {
		return new StoreKey(KIND, OWNER, id);
	}

	private static StoreKey domainKey(String domain) {
		return StoreKey.of(DOMAIN, Bytes.digest(domain));
	}

}
