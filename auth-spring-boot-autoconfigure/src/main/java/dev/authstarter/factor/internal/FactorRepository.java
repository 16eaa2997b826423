package dev.authstarter.factor.internal;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.session.IdentitySession;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.store.internal.StoreUpdates;
import tools.jackson.core.JacksonException;

/**
 * Stores each user's {@link FactorSet}. Keys are unkeyed digests, so that they survive a
 * change of the signing keys or the secret.
 */
public final class FactorRepository {

	public static final String KIND = "factors";

	private static final int MAX_ATTEMPTS = 20;

	private final AuthStore store;

	private final SessionCodec codec;

	private final FactorSettings settings;

	FactorRepository(AuthStore store, SessionCodec codec, FactorSettings settings) {
		this.store = store;
		this.codec = codec;
		this.settings = settings;
	}

	/**
	 * The owner of a session's factors. The built-in session type has a subject for each
	 * provider, so its factors are stored under the verified address, and each subject
	 * that has used them is linked to it. Either match counts.
	 */
	public FactorOwner ownerOf(SessionRow row) {
		return ownerOf(row, this.settings.isRequiredFor(row));
	}

	/** If MFA is required, a passkey counts even if the user has not opted in. */
	public FactorOwner ownerOf(SessionRow row, boolean required) {
		List<FactorOwner> candidates = candidateOwnersOf(row);
		if (candidates.size() == 1) {
			return candidates.get(0);
		}
		FactorSet own = get(candidates.get(0));
		FactorSet atAddress = get(candidates.get(1));
		boolean preferOwn = own.isEnforced(required) || (own.hasAny() && !atAddress.isEnforced(required));
		return candidates.get(preferOwn ? 0 : 1);
	}

	/**
	 * The session's address, if it enforces factors that the subject is not yet linked
	 * to. Factors of an earlier address are no substitute, or an attacker with access to
	 * the victim's mailbox could give that address to an account of their own.
	 */
	public Optional<FactorOwner> newAddressOwnerOf(SessionRow row, boolean required) {
		return candidateOwnersOf(row).stream()
			.skip(1)
			.filter((address) -> get(address).isEnforced(required))
			.findFirst();
	}

	/** The subject's linked owner, followed by its address if that differs. */
	private List<FactorOwner> candidateOwnersOf(SessionRow row) {
		if (!(this.codec.decode(row.type(), row.properties()).orElse(null) instanceof IdentitySession session)) {
			// After replace into another subject, the stored identity is someone else's.
			boolean own = row.ancestry() == null || row.ancestry().subject().equals(row.subject())
					|| (row.assurance().authTime() > 0 && this.codec.isHashedSubject(row.ancestry().subject()));
			String email = own ? StoredIdentity.of(row).map(StoredIdentity::email).orElse(null) : null;
			return List.of(new FactorOwner(FactorOwner.BY_SUBJECT + row.subject(), row.subject(), email));
		}
		Optional<String> address = addressOf(session, row);
		return Stream
			.concat(Stream.of(ownerOf(row.subject()).key()), address.map(FactorOwner.BY_ADDRESS::concat).stream())
			.distinct()
			.map((key) -> new FactorOwner(key, row.subject(), emailOf(session).orElse(null)))
			.toList();
	}

	Optional<String> addressOf(SessionRow row) {
		return (this.codec.decode(row.type(), row.properties()).orElse(null) instanceof IdentitySession session)
				? addressOf(session, row) : Optional.empty();
	}

	private static Optional<String> addressOf(IdentitySession session, SessionRow row) {
		return emailOf(session).or(() -> StoredIdentity.of(row)
			.filter((identity) -> identity.subject().equals(session.subject()))
			.map(StoredIdentity::phone));
	}

	private static Optional<String> emailOf(IdentitySession session) {
		return Optional.ofNullable(session.email()).flatMap(Address::email).map(Address::value);
	}

	/** The owner that the subject is linked to, or else the subject itself. */
	public FactorOwner ownerOf(String subject) {
		return new FactorOwner(this.store.get(subjectIndexKey(subject)).orElse(FactorOwner.BY_SUBJECT + subject),
				subject, null);
	}

	/** The result has no subject yet; the passkey supplies it. */
	public Optional<FactorOwner> ownerOfUserHandle(String userHandle) {
		return this.store.get(userHandleIndexKey(userHandle)).map((key) -> new FactorOwner(key, "", null));
	}

	public FactorSet get(SessionRow row) {
		return get(ownerOf(row));
	}

	public FactorSet get(FactorOwner owner) {
		return parse(this.store.get(key(owner)));
	}

	/**
	 * Updates the set atomically, and links the owner's subject to it.
	 * @param change may run several times, and may throw to refuse
	 * @return whether anything changed
	 */
	public boolean update(FactorOwner owner, UnaryOperator<FactorSet> change) {
		return write(owner, change, true);
	}

	/** Like {@link #update}, but does not link the owner's subject to the set. */
	public boolean updateWithoutLinking(FactorOwner owner, UnaryOperator<FactorSet> change) {
		return write(owner, change, false);
	}

	private boolean write(FactorOwner owner, UnaryOperator<FactorSet> change, boolean link) {
		for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
			Optional<String> text = this.store.get(key(owner));
			FactorSet before = parse(text);
			FactorSet changed = change.apply(before);
			if (changed.equals(before)) {
				return false;
			}
			FactorSet after = link ? changed.linkedTo(owner) : changed;
			if (link) {
				index(owner, before, after);
			}
			if (compareAndSet(key(owner), text, Json.write(after),
					!Objects.equals(before.recovery(), after.recovery()))) {
				return true;
			}
		}
		throw new StoreUnavailableException(
				"The user's MFA factors could not be updated because of repeated concurrent changes", null);
	}

	/**
	 * If the store's reply is lost, reads back to see whether the write succeeded.
	 * Otherwise new recovery codes could go unseen, or a used one be wasted.
	 * @param unique whether no other request could write the same text
	 */
	private boolean compareAndSet(StoreKey key, Optional<String> old, String text, boolean unique) {
		try {
			return old.isPresent() ? this.store.replace(key, old.get(), text, AuthStore.NEVER)
					: this.store.putIfAbsent(key, text, AuthStore.NEVER);
		}
		catch (StoreUnavailableException ex) {
			if (unique && this.store.get(key).filter(text::equals).isPresent()) {
				return true;
			}
			throw ex;
		}
	}

	/** Fixes the WebAuthn user handle before a passkey is created for it. */
	public FactorSet getOrCreate(FactorOwner owner) {
		update(owner, (set) -> set.userHandle().isEmpty() ? set.linkedTo(owner) : set);
		return get(owner);
	}

	/**
	 * Runs before the set is written, since a dangling index entry is harmless and a
	 * missing one is not.
	 */
	private void index(FactorOwner owner, FactorSet before, FactorSet after) {
		// A failed deletion may have removed the entry.
		if (before.userHandle().isEmpty() || after.passkeys().size() > before.passkeys().size()) {
			this.store.putIfAbsent(userHandleIndexKey(after.userHandle()), owner.key(), AuthStore.NEVER);
		}
		if (owner.sharedAddress().isPresent()) {
			StoreUpdates.put(this.store, subjectIndexKey(owner.subject()), owner.key());
		}
	}

	/** Only the set leads to the entry of its user handle, so that goes first. */
	FactorSet delete(FactorOwner owner) {
		this.store.get(key(owner))
			.flatMap(FactorRepository::read)
			.ifPresent((found) -> this.store.take(userHandleIndexKey(found.userHandle())));
		FactorSet set = parse(this.store.take(key(owner)));
		Stream.concat(set.subjects().stream(), Stream.of(owner.subject()))
			.filter((subject) -> ownerOf(subject).key().equals(owner.key()))
			.forEach((subject) -> this.store.take(subjectIndexKey(subject)));
		return set;
	}

	/** Removes the subject from a set that other subjects go on using. */
	void unlink(FactorOwner owner) {
		updateWithoutLinking(owner, (set) -> set.withoutSubject(owner.subject()));
		this.store.take(subjectIndexKey(owner.subject()));
	}

	/** Moves an address's set to the first of the subjects, who go on sharing it. */
	void move(FactorOwner shared, List<String> subjects) {
		FactorOwner target = new FactorOwner(FactorOwner.BY_SUBJECT + subjects.get(0), subjects.get(0), null);
		this.store.get(key(shared)).ifPresent((text) -> {
			FactorSet set = parse(Optional.of(text));
			if (!set.userHandle().isEmpty()) {
				StoreUpdates.put(this.store, userHandleIndexKey(set.userHandle()), target.key());
			}
			StoreUpdates.put(this.store, key(target), text);
			set.subjects()
				.stream()
				.filter((subject) -> ownerOf(subject).key().equals(shared.key()) && !subjects.contains(subject))
				.forEach((subject) -> this.store.take(subjectIndexKey(subject)));
			subjects.forEach((subject) -> StoreUpdates.put(this.store, subjectIndexKey(subject), target.key()));
			this.store.take(key(shared));
		});
	}

	/** Throws for a damaged entry, since treating it as absent would turn MFA off. */
	private static FactorSet parse(Optional<String> text) {
		return text.map((json) -> read(json).orElseThrow(DamagedEntryException::new)).orElse(FactorSet.NONE);
	}

	/** Empty for a damaged entry. */
	public static Optional<FactorSet> read(String json) {
		try {
			return Optional.ofNullable(Json.read(json, FactorSet.class));
		}
		catch (JacksonException ex) {
			return Optional.empty();
		}
	}

	private static StoreKey key(FactorOwner owner) {
		return StoreKey.of(KIND, Bytes.encode(Bytes.sha256(owner.key())));
	}

	private static StoreKey subjectIndexKey(String subject) {
		return StoreKey.of("factor-subject", Bytes.encode(Bytes.sha256(subject)));
	}

	private static StoreKey userHandleIndexKey(String userHandle) {
		return StoreKey.of("factor-user", Bytes.digest(userHandle));
	}

	static final class DamagedEntryException extends IllegalStateException {

		private static final long serialVersionUID = 1L;

		DamagedEntryException() {
			super("A user's stored MFA factors and passkeys are corrupt. Restore them from a backup");
		}

	}

}
