package dev.authstarter.signin.internal.account;

import java.text.Normalizer;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.account.internal.ResolvedAccount.ProviderIdentity;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;

/**
 * Stores each subject's identities, and finds subjects by address or user name. A lookup
 * entry is written before its identity and removed before it, so a repeated call
 * completes a failed one.
 */
public final class IdentityRepository {

	private static final String IDENTITY = "account-identity";

	private static final String LOOKUP = "account-lookup";

	private final AuthStore store;

	IdentityRepository(AuthStore store) {
		this.store = store;
	}

	List<IndexedIdentity> findAll(String subject) {
		return this.store.list(IDENTITY, Bytes.digest(subject))
			.stream()
			.map((entry) -> parse(entry.value()))
			.sorted(Comparator.comparing(IndexedIdentity::provider).thenComparing(IndexedIdentity::subject))
			.toList();
	}

	Optional<IndexedIdentity> find(String subject, ProviderIdentity id) {
		return this.store.get(key(subject, id)).map(IdentityRepository::parse);
	}

	List<String> findSubjectsByAddress(String address) {
		return findSubjects(addressOwner(address));
	}

	List<String> findSubjectsByUsername(String provider, String username) {
		return findSubjects(usernameOwner(provider, username));
	}

	private List<String> findSubjects(String owner) {
		return this.store.list(LOOKUP, owner).stream().map(StoreEntry::value).distinct().sorted().toList();
	}

	/** Losing a race is harmless, since the winner has stored the same identity. */
	void save(String subject, IndexedIdentity identity) {
		StoreKey key = key(subject, identity.id());
		List<StoreKey> lookups = lookupKeys(subject, identity);
		lookups.forEach((lookup) -> this.store.putIfAbsent(lookup, subject, AuthStore.NEVER));
		if (this.store.putIfAbsent(key, Json.write(identity), AuthStore.NEVER)) {
			return;
		}
		this.store.get(key).ifPresent((earlier) -> {
			lookupKeys(subject, parse(earlier)).stream()
				.filter((lookup) -> !lookups.contains(lookup))
				.forEach(this.store::take);
			this.store.replace(key, earlier, Json.write(identity), AuthStore.NEVER);
		});
	}

	void remove(String subject, IndexedIdentity identity) {
		lookupKeys(subject, identity).forEach(this.store::take);
		this.store.take(key(subject, identity.id()));
	}

	private static List<StoreKey> lookupKeys(String subject, IndexedIdentity identity) {
		String name = Bytes.digest(Json.write(List.of(subject, identity.provider(), identity.subject())));
		return Stream
			.concat(identity.addresses().stream().map(IdentityRepository::addressOwner),
					Stream.ofNullable(identity.username())
						.map((username) -> usernameOwner(identity.provider(), username)))
			.map((owner) -> new StoreKey(LOOKUP, owner, name))
			.toList();
	}

	private static String addressOwner(String address) {
		return Bytes.digest("address " + address);
	}

	/**
	 * A user name may look like an address, but nobody has verified it. User stores often
	 * ignore case and accents.
	 */
	private static String usernameOwner(String provider, String username) {
		String plain = Normalizer.normalize(username, Normalizer.Form.NFKD).replaceAll("\\p{M}", "");
		return Bytes.digest("user " + provider + " " + plain.toLowerCase(Locale.ROOT));
	}

	private static StoreKey key(String subject, ProviderIdentity id) {
		return new StoreKey(IDENTITY, Bytes.digest(subject), Bytes.digest(id.provider() + " " + id.subject()));
	}

	private static IndexedIdentity parse(String json) {
		return Json.read(json, IndexedIdentity.class);
	}

}
