package dev.authstarter.enterprise.internal;

import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.enterprise.Connection;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.lifecycle.BestEffort;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;

/**
 * Stores federated sessions, and ends them with the sessions that depend on them. A
 * connection's entries are spread over shards by user, since a list has no paging.
 */
final class FederatedSessions {

	private static final String KIND = "org-sign-in";

	private static final String DEPENDENT = "org-sign-in-session";

	private static final String BY_LOGOUT_NAME = "org-sign-in-logout";

	private static final int SHARDS = 64;

	private final AuthStore store;

	private final EnterpriseUserRepository users;

	private final SessionRevoker revoker;

	private final Clock clock;

	FederatedSessions(AuthStore store, EnterpriseUserRepository users, SessionRevoker revoker, AuthClock clock) {
		this.store = store;
		this.users = users;
		this.revoker = revoker;
		this.clock = clock.get();
	}

	FederatedSession start(Connection connection, EnterpriseUser user, List<String> logoutNames) {
		long now = this.clock.instant().getEpochSecond();
		FederatedSession session = new FederatedSession(Bytes.randomText(15), user.id(), now,
				now + connection.maxLifetime().toSeconds());
		Instant end = Instant.ofEpochSecond(session.endsAt());
		StoreKey key = key(connection.id(), session);
		List<String> hashes = logoutNames.stream().map((name) -> logoutHash(connection.id(), name)).toList();
		hashes.forEach(
				(hash) -> this.store.putIfAbsent(new StoreKey(BY_LOGOUT_NAME, hash, session.id()), key.owner(), end));
		this.store.putIfAbsent(key, Json.write(new Stored(user.id(), hashes, false)), end);
		return session;
	}

	/** A maximum lifetime that was lowered applies too. */
	boolean isActive(Connection connection, FederatedSession session) {
		return this.clock.instant().getEpochSecond() < session.startedAt() + connection.maxLifetime().toSeconds()
				&& this.store.get(key(connection.id(), session)).filter((json) -> !read(json).ending()).isPresent();
	}

	void addDependent(FederatedSession session, String sessionId) {
		this.store.putIfAbsent(new StoreKey(DEPENDENT, session.id(), sessionId), "",
				Instant.ofEpochSecond(session.endsAt()));
	}

	void endAllOf(String connection) {
		BestEffort.forEach(IntStream.range(0, SHARDS).boxed().toList(),
				(shard) -> end(this.store.list(KIND, owner(connection, shard)), SessionRevokedEvent.Reason.REVOKED));
	}

	void endAllOf(EnterpriseUser user) {
		end(this.store.list(KIND, ownerOf(user.connection(), user.id()))
			.stream()
			.filter((entry) -> read(entry.value()).userId().equals(user.id()))
			.toList(), SessionRevokedEvent.Reason.REVOKED);
	}

	void logOut(String connection, String logoutName) {
		List<StoreEntry> found = new ArrayList<>();
		for (StoreEntry pointer : this.store.list(BY_LOGOUT_NAME, logoutHash(connection, logoutName))) {
			StoreKey key = new StoreKey(KIND, pointer.value(), pointer.key().name());
			this.store.get(key).ifPresent((json) -> found.add(new StoreEntry(key, json, pointer.expiresAt())));
		}
		end(found, SessionRevokedEvent.Reason.SIGNED_OUT);
	}

	/** An entry is marked first and removed last, so that a retry still finds it. */
	private void end(List<StoreEntry> entries, SessionRevokedEvent.Reason reason) {
		BestEffort.forEach(entries, (entry) -> {
			Stored stored = read(entry.value());
			String id = entry.key().name();
			this.store.replace(entry.key(), entry.value(),
					Json.write(new Stored(stored.userId(), stored.logoutNames(), true)), entry.expiresAt());
			BestEffort.forEach(this.store.list(DEPENDENT, id), (dependent) -> {
				this.revoker.revoke(dependent.key().name(), reason);
				this.store.take(dependent.key());
			});
			stored.logoutNames().forEach((hash) -> this.store.take(new StoreKey(BY_LOGOUT_NAME, hash, id)));
			this.store.take(entry.key());
		});
	}

	private String logoutHash(String connection, String name) {
		return this.users.hash(connection, "logout", name);
	}

	private static StoreKey key(String connection, FederatedSession session) {
		return new StoreKey(KIND, ownerOf(connection, session.userId()), session.id());
	}

	private static String ownerOf(String connection, String userId) {
		return owner(connection, Math.floorMod(userId.hashCode(), SHARDS));
	}

	private static String owner(String connection, int shard) {
		return connection + "_" + shard;
	}

	private static Stored read(String json) {
		return Json.read(json, Stored.class);
	}

	private record Stored(String userId, List<String> logoutNames, boolean ending) {
	}

}
