package dev.authstarter.session.internal.block;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.account.internal.ResolvedAccount;
import dev.authstarter.internal.Json;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.token.internal.DataEncryptionKey;
import dev.authstarter.token.internal.Sealer;

/**
 * Stores blocks, and finds the ones that apply to an account. A block is stored under the
 * subject that was blocked, and each of its other targets has an entry that points to it.
 * <p>
 * A marker is written before the first block. Without it, a look-up costs one store call
 * at most, and the {@link DataEncryptionKey} is not needed.
 */
public final class AccountBlockRepository {

	private static final String KIND = "block";

	private static final StoreKey MARKER = StoreKey.of(KIND, "in-use");

	private static final int MAX_ATTEMPTS = 20;

	private final AuthStore store;

	private final StoreMode mode;

	private final Supplier<Sealer> sealer;

	private final Duration recheck;

	private final Clock clock;

	private volatile boolean inUse;

	private volatile Instant unusedAt = Instant.MIN;

	public AccountBlockRepository(AuthStore store, StoreMode mode, DataEncryptionKey key, Duration recheck,
			Clock clock) {
		this.store = store;
		this.mode = mode;
		this.sealer = key::cachedSealer;
		this.recheck = recheck;
		this.clock = clock;
	}

	/** Whether any account has ever been blocked. */
	public boolean isInUse() {
		if (!this.inUse && !this.mode.stateless()) {
			Instant now = this.clock.instant();
			if (this.store.get(MARKER).isPresent()) {
				this.inUse = true;
			}
			this.unusedAt = now;
		}
		return this.inUse;
	}

	/** As {@link #isInUse}, but false may be as old as {@code auth.session.recheck}. */
	public boolean wasRecentlyInUse() {
		Instant checked = this.unusedAt;
		Instant now = this.clock.instant();
		return (now.isBefore(checked) || !now.isBefore(checked.plus(this.recheck))) ? isInUse() : this.inUse;
	}

	/**
	 * Whether one of the subjects is blocked, or the first may not have a session with
	 * these addresses and identities. With no subject, whether none may.
	 */
	public boolean isBlocked(ResolvedAccount account) {
		return findApplying(account).findAny().isPresent();
	}

	/** Whether a blocked subject has one of the addresses or identities. */
	public boolean hasBlockedSubject(ResolvedAccount account) {
		return findByTargets(credentialHashes(account)).findAny().isPresent();
	}

	Stream<StoredBlock> findApplying(ResolvedAccount account) {
		List<String> subjects = account.subjects().stream().map(this::subjectHash).toList();
		Predicate<StoredBlock> applies = (block) -> block.anySubject()
				&& (subjects.isEmpty() ? block.exempt().isEmpty() : !block.exempt().contains(subjects.get(0)));
		return Stream.concat(findByTargets(subjects.stream()), findByTargets(credentialHashes(account)).filter(applies))
			.distinct();
	}

	private Stream<StoredBlock> findByTargets(Stream<String> targets) {
		return targets
			.flatMap((target) -> this.store.list(KIND, target)
				.stream()
				.flatMap((entry) -> resolve(entry).stream())
				.filter((block) -> block.targets().contains(target)))
			.filter((block) -> this.clock.millis() < block.until());
	}

	private Optional<StoredBlock> resolve(StoreEntry entry) {
		String id = entry.key().name();
		return (id.isEmpty() ? Optional.of(entry.value()) : this.store.get(key(id))).map(AccountBlockRepository::read);
	}

	/**
	 * Changes a block atomically, and then points its targets to it.
	 * @param change returns empty to store nothing
	 */
	void update(String id, UnaryOperator<Optional<StoredBlock>> change) {
		this.store.putIfAbsent(MARKER, "", AuthStore.NEVER);
		this.inUse = true;
		for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
			Optional<String> text = this.store.get(key(id));
			StoredBlock block = change.apply(text.map(AccountBlockRepository::read)).orElse(null);
			if (block == null) {
				return;
			}
			if (text.isPresent() ? this.store.replace(key(id), text.get(), Json.write(block), block.expiresAt())
					: this.store.putIfAbsent(key(id), Json.write(block), block.expiresAt())) {
				pointers(block).filter((pointer) -> !this.store.replace(pointer, "", "", block.expiresAt()))
					.forEach((pointer) -> this.store.putIfAbsent(pointer, "", block.expiresAt()));
				return;
			}
		}
		throw new StoreUnavailableException(
				"The account's block could not be stored because of repeated concurrent changes", null);
	}

	/** The block goes last, so that a retry still finds its targets. */
	boolean remove(StoredBlock block) {
		pointers(block).forEach(this.store::take);
		return this.store.take(key(block.id())).isPresent();
	}

	Set<String> targetsOf(ResolvedAccount account) {
		return Stream.concat(account.subjects().stream().map(this::subjectHash), credentialHashes(account))
			.collect(Collectors.toSet());
	}

	String subjectHash(String subject) {
		return this.sealer.get().hash("blocked subject", subject);
	}

	/** The identity of a link, code or password is its address. */
	private Stream<String> credentialHashes(ResolvedAccount account) {
		return Stream.concat(
				account.addresses().stream().map((address) -> this.sealer.get().hash("blocked address", address)),
				account.identities()
					.stream()
					.filter((identity) -> !account.addresses().contains(identity.subject()))
					.map((identity) -> this.sealer.get()
						.hash("blocked identity", identity.provider() + " " + identity.subject())));
	}

	private static Stream<StoreKey> pointers(StoredBlock block) {
		return block.targets()
			.stream()
			.filter((target) -> !target.equals(block.id()))
			.map((target) -> new StoreKey(KIND, target, block.id()));
	}

	private static StoreKey key(String id) {
		return StoreKey.of(KIND, id);
	}

	private static StoredBlock read(String json) {
		return Json.read(json, StoredBlock.class);
	}

}
