package dev.authstarter.factor.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;

/**
 * An index from an identity, or its verified address, to the subjects that the handler
 * has returned for it. It finds a user's factors when the session has no subject, and
 * every account that a password signs in to.
 */
public final class SubjectsByIdentity {

	private static final String KIND = "identity-subject";

	private static final String BY_SUBJECT = "subject-identity";

	private final AuthStore store;

	private final SessionCodec codec;

	private final SubjectsByAddress addresses;

	SubjectsByIdentity(AuthStore store, SessionCodec codec, SubjectsByAddress addresses) {
		this.store = store;
		this.codec = codec;
		this.addresses = addresses;
	}

	/**
	 * Empty after {@code replace} into another subject, since the identity is not that
	 * subject's.
	 */
	static Optional<StoredIdentity> ownIdentity(SessionRow row) {
		return row.actsForAnotherSubject() ? Optional.empty() : StoredIdentity.of(row);
	}

	/**
	 * The factor owners of every account that the session's identity has signed in to.
	 */
	public List<FactorOwner> ownersOf(SessionRow row) {
		Stream<String> keys = ownIdentity(row).stream().flatMap(SubjectsByIdentity::indexKeys);
		return keys.flatMap(this::subjectsAt).distinct().sorted().map(this.addresses::ownerOf).toList();
	}

	boolean containsAddress(String address) {
		return subjectsOf(address).findAny().isPresent();
	}

	Stream<String> subjectsOf(String address) {
		return subjectsAt(indexKeyOf(address));
	}

	void changeAddress(String subject, String oldAddress, String newAddress) {
		this.store.list(KIND, indexKeyOf(oldAddress))
			.stream()
			.filter((entry) -> entry.value().equals(subject))
			.forEach((entry) -> put(new StoreKey(KIND, indexKeyOf(newAddress), entry.key().name()), subject));
		unlink(indexKeyOf(oldAddress), subject);
	}

	private Stream<String> subjectsAt(String indexKey) {
		return this.store.list(KIND, indexKey).stream().map(StoreEntry::value);
	}

	/**
	 * The subject that the handler last returned for the same provider, client and
	 * tenant.
	 */
	public Optional<String> previousSubjectOf(SessionRow row) {
		return ownIdentity(row).flatMap((identity) -> keys(identity, row).stream().findFirst())
			.flatMap(this.store::get);
	}

	public void index(SessionRow row) {
		StoredIdentity identity = ownIdentity(row).orElse(null);
		if (identity == null || !this.codec.hasStableSubject(row)) {
			return;
		}
		boolean changed = false;
		for (StoreKey key : keys(identity, row)) {
			changed |= put(key, row.subject());
		}
		if (changed) {
			removeFormerAddresses(row.subject(), indexKeys(identity).toList());
		}
	}

	/**
	 * The handler may return a different subject for each provider, client and tenant.
	 */
	private static List<StoreKey> keys(StoredIdentity identity, SessionRow row) {
		String name = Bytes
			.digest(Json.write(Arrays.asList(identity.provider(), row.source().clientId(), identity.tenant())));
		return indexKeys(identity).map((indexKey) -> new StoreKey(KIND, indexKey, name)).toList();
	}

	/** Removes the entries written by {@link #add}, which no sign-in would overwrite. */
	private void removeFormerAddresses(String subject, List<String> currentKeys) {
		this.store.list(BY_SUBJECT, Bytes.digest(subject))
			.stream()
			.map((entry) -> entry.key().name())
			.filter((indexKey) -> !currentKeys.contains(indexKey))
			.forEach((indexKey) -> this.store.take(addedKey(indexKey, subject)));
	}

	private static StoreKey addedKey(String indexKey, String subject) {
		return new StoreKey(KIND, indexKey, Bytes.digest("subject " + subject));
	}

	/** Indexes an account of which only the address is known. */
	public void add(String address, String subject) {
		put(addedKey(indexKeyOf(address), subject), subject);
	}

	private boolean put(StoreKey key, String subject) {
		Optional<String> before = this.store.get(key);
		if (before.equals(Optional.of(subject))) {
			return false;
		}
		// The address has moved to another account, so unlink the old one.
		before.ifPresent((old) -> unlink(key.owner(), old));
		this.store.putIfAbsent(new StoreKey(BY_SUBJECT, Bytes.digest(subject), key.owner()), "", AuthStore.NEVER);
		return this.store.putIfAbsent(key, subject, AuthStore.NEVER);
	}

	void remove(String subject) {
		this.store.list(BY_SUBJECT, Bytes.digest(subject)).forEach((entry) -> unlink(entry.key().name(), subject));
	}

	void removeAddress(String address) {
		subjectsOf(address).toList().forEach((subject) -> unlink(indexKeyOf(address), subject));
	}

	private void unlink(String indexKey, String subject) {
		this.store.list(KIND, indexKey)
			.stream()
			.filter((entry) -> entry.value().equals(subject))
			.forEach((entry) -> this.store.take(entry.key()));
		this.store.take(new StoreKey(BY_SUBJECT, Bytes.digest(subject), indexKey));
	}

	/**
	 * A link, code or password identity has the address as its subject, and needs no
	 * second key.
	 */
	private static Stream<String> indexKeys(StoredIdentity identity) {
		List<String> verified = Stream.of(identity.email(), identity.phone()).filter(Objects::nonNull).toList();
		Stream<String> byAddress = verified.stream().map(SubjectsByIdentity::indexKeyOf);
		return verified.contains(identity.subject()) ? byAddress : Stream.concat(byAddress,
				Stream.of(Bytes.digest(Json.write(List.of(identity.provider(), identity.subject())))));
	}

	private static String indexKeyOf(String address) {
		return Bytes.digest(FactorOwner.BY_ADDRESS + address);
	}

}
