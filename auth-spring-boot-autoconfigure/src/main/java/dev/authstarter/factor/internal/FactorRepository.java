package dev.authstarter.factor.internal;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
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
import tools.jackson.core.JacksonException;

/**
 * Finds and changes people's factors. Its keys are plain digests, so they outlast every
 * key and secret.
 */
public final class FactorRepository {

	public static final String KIND = "factors";

	private static final int MAX_ATTEMPTS = 20;

	private final AuthStore store;

	private final SessionCodec codec;

	private final FactorSettings settings;

	public FactorRepository(AuthStore store, SessionCodec codec, FactorSettings settings) {
		this.store = store;
		this.codec = codec;
		this.settings = settings;
	}

	/**
	 * The built-in session type has a subject for each provider, so there the proven
	 * address holds the factors, and each subject that has used them points to it. Either
	 * match counts.
	 */
	public FactorOwner ownerOf(SessionRow row) {
		return ownerOf(row, this.settings.isRequiredFor(row));
	}

	/**
	 * The same, for a sign-in that may insist on a second factor for reasons of its own.
	 * @param required whether a passkey is due even if the person has not chosen that
	 */
	public FactorOwner ownerOf(SessionRow row, boolean required) {
		List<FactorOwner> holders = candidateOwnersOf(row);
		if (holders.size() == 1) {
			return holders.get(0);
		}
		List<FactorSet> sets = holders.stream().map(this::get).toList();
		return Stream.<Predicate<FactorSet>>of(isEnforced(required), FactorSet::hasAny)
			.flatMap((wanted) -> Stream.of(0, 1).filter((index) -> wanted.test(sets.get(index))))
			.findFirst()
			.map(holders::get)
			.orElse(holders.get(1));
	}

	/**
	 * The session's address, if a factor is due there that its subject has not used yet.
	 * Those from an earlier address do not stand in for it, or whoever reads a person's
	 * mail could give that address to an account of their own.
	 */
	public Optional<FactorOwner> newAddressOwnerOf(SessionRow row, boolean required) {
		return candidateOwnersOf(row).stream()
			.skip(1)
			.filter((address) -> isEnforced(required).test(get(address)))
			.findFirst();
	}

	private static Predicate<FactorSet> isEnforced(boolean required) {
		return required ? FactorSet::hasAny : FactorSet::isOn;
	}

	/** The subject's own, and then its address if that is another. */
	private List<FactorOwner> candidateOwnersOf(SessionRow row) {
		if (!(this.codec.decode(row.type(), row.properties()).orElse(null) instanceof IdentitySession session)) {
			// After replace into another person, the identity is not theirs.
			boolean own = row.ancestry() == null || row.ancestry().subject().equals(row.subject())
					|| (row.assurance().authTime() > 0 && this.codec.isHashedSubject(row.ancestry().subject()));
			return List.of(new FactorOwner(FactorOwner.BY_SUBJECT + row.subject(), row.subject(),
					StoredIdentity.of(row).filter((any) -> own).map(StoredIdentity::email).orElse(null)));
		}
		Optional<String> address = addressOf(session, row);
		return Stream
			.concat(Stream.of(ownerOf(row.subject()).key()), address.map(FactorOwner.BY_ADDRESS::concat).stream())
			.distinct()
			.map((name) -> new FactorOwner(name, row.subject(), emailOf(session).orElse(null)))
			.toList();
	}

	/** The proven address of a session of the built-in type. */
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

	/** The factors that the subject has used, or else its own. */
	public FactorOwner ownerOf(String subject) {
		return new FactorOwner(this.store.get(subjectIndexKey(subject)).orElse(FactorOwner.BY_SUBJECT + subject),
				subject, null);
	}

	/** The subject is still to be learnt from the passkey. */
	public Optional<FactorOwner> ownerOfUserHandle(String userHandle) {
		return this.store.get(userHandleIndexKey(userHandle)).map((name) -> new FactorOwner(name, "", null));
	}

	public FactorSet get(FactorOwner owner) {
		return parse(this.store.get(key(owner)));
	}

	/**
	 * The change may run several times, and may throw to refuse.
	 * @return whether it changed anything
	 */
	public boolean update(FactorOwner owner, UnaryOperator<FactorSet> change) {
		return write(owner, change, true);
	}

	/** As {@link #update}, but it does not count as a use by the holder's subject. */
	public boolean updateWithoutLinking(FactorOwner owner, UnaryOperator<FactorSet> change) {
		return write(owner, change, false);
	}

	private boolean write(FactorOwner owner, UnaryOperator<FactorSet> change, boolean used) {
		for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
			Optional<String> text = this.store.get(key(owner));
			FactorSet before = parse(text);
			FactorSet changed = change.apply(before);
			if (changed.equals(before)) {
				return false;
			}
			FactorSet after = used ? changed.linkedTo(owner) : changed;
			if (used) {
				index(owner, before, after);
			}
			if (compareAndSet(key(owner), text, Json.write(after),
					!Objects.equals(before.recovery(), after.recovery()))) {
				return true;
			}
		}
		throw new StoreUnavailableException("A person's factors keep changing", null);
	}

	/**
	 * A write whose reply is lost must not hide new recovery codes, or burn one.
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

	/**
	 * The entry, made if need be, so that the user handle is settled before a passkey is
	 * made for it.
	 */
	public FactorSet getOrCreate(FactorOwner owner) {
		update(owner, (set) -> set.userHandle().isEmpty() ? set.linkedTo(owner) : set);
		return get(owner);
	}

	/**
	 * Before the entry, since a pointer to nothing is harmless and a missing one is not.
	 */
	private void index(FactorOwner owner, FactorSet before, FactorSet after) {
		if (before.userHandle().isEmpty()) {
			this.store.putIfAbsent(userHandleIndexKey(after.userHandle()), owner.key(), AuthStore.NEVER);
		}
		if (owner.sharedAddress().isPresent()) {
			StoreKey pointer = subjectIndexKey(owner.subject());
			Optional<String> old = this.store.get(pointer);
			if (old.isEmpty()) {
				this.store.putIfAbsent(pointer, owner.key(), AuthStore.NEVER);
			}
			else if (!old.get().equals(owner.key())) {
				this.store.replace(pointer, old.get(), owner.key(), AuthStore.NEVER);
			}
		}
	}

	/** Gives what was there. */
	FactorSet delete(FactorOwner owner) {
		FactorSet set = parse(this.store.take(key(owner)));
		this.store.take(userHandleIndexKey(set.userHandle()));
		set.subjects()
			.stream()
			.filter((subject) -> ownerOf(subject).key().equals(owner.key()))
			.forEach((subject) -> this.store.take(subjectIndexKey(subject)));
		return set;
	}

	/**
	 * A damaged entry throws, since taking it for none would turn the second factor off.
	 */
	private static FactorSet parse(Optional<String> text) {
		return text.map((json) -> read(json).orElseThrow(() -> new IllegalStateException(
				"A person's factors in the store are damaged. Restore them from a backup")))
			.orElse(FactorSet.NONE);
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

}
