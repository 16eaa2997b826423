package dev.authstarter.enterprise.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

import dev.authstarter.internal.Json;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.internal.StoreUpdates;
import dev.authstarter.token.internal.DataEncryptionKey;

/**
 * Stores enterprise users, and finds them by an alias: an address, a login or a subject.
 */
public final class EnterpriseUserRepository {

	private static final String KIND = "org-user";

	private static final String ALIAS = "org-alias";

	private final AuthStore store;

	private final DataEncryptionKey key;

	EnterpriseUserRepository(AuthStore store, DataEncryptionKey key) {
		this.store = store;
		this.key = key;
	}

	String hash(String connection, String kind, String value) {
		return this.key.cachedSealer().hash("connection alias", Json.write(List.of(connection, kind, value)));
	}

	String addressHash(String connection, String address) {
		return hash(connection, "address", address);
	}

	String subjectHash(String connection, String subject) {
		return hash(connection, "subject", subject);
	}

	public Optional<EnterpriseUser> findById(String id) {
		return this.store.get(StoreKey.of(KIND, id)).map((json) -> Json.read(json, EnterpriseUser.class));
	}

	/** The user who has the address, or was the last to have it. */
	Optional<EnterpriseUser> findByAddress(String connection, String address) {
		return findByAlias(addressHash(connection, address));
	}

	/** The user whose identity has this subject. */
	public Optional<EnterpriseUser> findBySubject(String connection, String subject) {
		return findByAlias(subjectHash(connection, subject)).filter((user) -> subject.equals(user.subject()));
	}

	Optional<EnterpriseUser> findByAlias(String hash) {
		return this.store.get(StoreKey.of(ALIAS, hash)).flatMap(this::findById);
	}

	/** Changes the stored user, or stores a new one. */
	EnterpriseUser update(EnterpriseUser user, UnaryOperator<EnterpriseUser> change) {
		return StoreUpdates
			.update(this.store, StoreKey.of(KIND, user.id()), EnterpriseUser.class,
					(stored) -> Optional.of(change.apply(stored.orElse(user))))
			.orElseThrow();
	}

	void putAlias(String hash, EnterpriseUser user) {
		StoreUpdates.put(this.store, StoreKey.of(ALIAS, hash), user.id());
	}

	/** False if the alias is another user's. */
	boolean addAlias(String hash, EnterpriseUser user) {
		return StoreUpdates
			.update(this.store, StoreKey.of(ALIAS, hash), (holder) -> holder.or(() -> Optional.of(user.id())))
			.equals(Optional.of(user.id()));
	}

	void delete(EnterpriseUser user) {
		user.aliases()
			.stream()
			.map((hash) -> StoreKey.of(ALIAS, hash))
			.filter((alias) -> this.store.get(alias).filter(user.id()::equals).isPresent())
			.forEach(this.store::take);
		this.store.take(StoreKey.of(KIND, user.id()));
	}

}
