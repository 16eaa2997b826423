package dev.authstarter.enterprise.internal;

import java.time.Clock;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.enterprise.Connections;
import dev.authstarter.internal.Bytes;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;

import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;

/**
 * The SCIM bearer tokens of connections. They are random, so a fast hash protects them.
 */
public final class ScimTokens {

	private static final String KIND = "org-scim-token";

	private static final int ID_LENGTH = 10;

	private final ConfiguredConnections configured;

	private final AuthStore store;

	private final Clock clock;

	ScimTokens(ConfiguredConnections configured, AuthStore store, AuthClock clock) {
		this.configured = configured;
		this.store = store;
		this.clock = clock.get();
	}

	static String hash(String token) {
		return Bytes.encode(Bytes.sha256(token));
	}

	/** Without the module a token would be accepted, but nobody would be deactivated. */
	static void requireModule() {
		Assert.isTrue(ClassUtils.isPresent("dev.authstarter.scim.Directory", null),
				"SCIM needs the dependency dev.authstarter:auth-spring-boot-starter-scim");
	}

	public boolean isValid(String connection, String token) {
		String hash = hash(token);
		return this.configured.tokenHashesOf(connection).contains(hash)
				|| this.store.get(new StoreKey(KIND, connection, hash)).isPresent();
	}

	String create(String connection) {
		requireModule();
		String token = "scim_" + Bytes.randomText(32);
		this.store.putIfAbsent(new StoreKey(KIND, connection, hash(token)), this.clock.instant().toString(),
				AuthStore.NEVER);
		return token;
	}

	List<Connections.ScimToken> list(String connection) {
		return this.store.list(KIND, connection)
			.stream()
			.map((entry) -> new Connections.ScimToken(idOf(entry), Instant.parse(entry.value())))
			.sorted(Comparator.comparing(Connections.ScimToken::createdAt).thenComparing(Connections.ScimToken::id))
			.toList();
	}

	void revoke(String connection, Predicate<String> tokenId) {
		this.store.list(KIND, connection)
			.stream()
			.filter((entry) -> tokenId.test(idOf(entry)))
			.forEach((entry) -> this.store.take(entry.key()));
	}

	private static String idOf(StoreEntry entry) {
		return entry.key().name().substring(0, ID_LENGTH);
	}

}
