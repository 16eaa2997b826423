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
import dev.authstarter.session.internal.row.SessionWatcher;
import dev.authstarter.signin.internal.KeptIdentity;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;

/**
 * The subjects that the handler has given an identity or its proven address. It finds a
 * person's factors where the handler's result names no subject, and every account that a
 * password opens.
 */
public final class SubjectsByIdentity implements SessionWatcher {

	private static final String KIND = "identity-subject";

	private static final String BY_SUBJECT = "subject-identity";

	private final AuthStore store;

	private final SessionCodec codec;

	public SubjectsByIdentity(AuthStore store, SessionCodec codec) {
		this.store = store;
		this.codec = codec;
	}

	/** Empty after {@code replace} into another subject, whose identity it is not. */
	static Optional<KeptIdentity> ownIdentity(SessionRow row) {
		return row.actsForAnotherSubject() ? Optional.empty() : KeptIdentity.of(row);
	}

	Stream<String> subjectsOf(SessionRow row) {
		return ownIdentity(row).stream().flatMap(SubjectsByIdentity::owners).flatMap(this::subjectsAt).distinct();
	}

	/** Whether any account is known by this email address. */
	boolean knows(String address) {
		return subjectsAt(ownerOf(address)).findAny().isPresent();
	}

	private Stream<String> subjectsAt(String owner) {
		return this.store.list(KIND, owner).stream().map(StoreEntry::value);
	}

	/**
	 * One entry is kept for each client and tenant, since each may have its own subject.
	 */
	@Override
	public void adding(SessionRow row) {
		KeptIdentity identity = ownIdentity(row).orElse(null);
		if (identity != null && this.codec.hasLastingSubject(row)) {
			String name = Bytes.digest(Json.write(Arrays.asList(row.source().clientId(), identity.tenant())));
			owners(identity).forEach((owner) -> put(new StoreKey(KIND, owner, name), row.subject()));
		}
	}

	/** For an account of which only the address is known. */
	void add(String address, String subject) {
		put(new StoreKey(KIND, ownerOf(address), Bytes.digest("subject " + subject)), subject);
	}

	private void put(StoreKey key, String subject) {
		Optional<String> before = this.store.get(key);
		if (before.equals(Optional.of(subject))) {
			return;
		}
		// The address has moved to another account, so the old one has no claim on it.
		before.ifPresent((old) -> remove(key.owner(), old));
		this.store.putIfAbsent(new StoreKey(BY_SUBJECT, Bytes.digest(subject), key.owner()), "", AuthStore.NEVER);
		this.store.putIfAbsent(key, subject, AuthStore.NEVER);
	}

	void forget(String subject) {
		this.store.list(BY_SUBJECT, Bytes.digest(subject)).forEach((entry) -> remove(entry.key().name(), subject));
	}

	private void remove(String owner, String subject) {
		this.store.list(KIND, owner)
			.stream()
			.filter((entry) -> entry.value().equals(subject))
			.forEach((entry) -> this.store.take(entry.key()));
		this.store.take(new StoreKey(BY_SUBJECT, Bytes.digest(subject), owner));
	}

	/** A link, code or password has the address as its subject, and needs only that. */
	private static Stream<String> owners(KeptIdentity identity) {
		List<String> addresses = Stream.of(identity.email(), identity.phone()).filter(Objects::nonNull).toList();
		Stream<String> byAddress = addresses.stream().map(SubjectsByIdentity::ownerOf);
		return addresses.contains(identity.subject()) ? byAddress : Stream.concat(byAddress,
				Stream.of(Bytes.digest(Json.write(List.of(identity.provider(), identity.subject())))));
	}

	private static String ownerOf(String address) {
		return Bytes.digest(Holder.BY_ADDRESS + address);
	}

	@Override
	public void dismissing(SessionRow row) {
	}

	@Override
	public void ended(SessionRow row) {
	}

}
