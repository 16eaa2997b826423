package dev.authstarter.migration.internal;

import java.time.Instant;
import java.util.Collection;
import java.util.function.BooleanSupplier;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.SetupException;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import org.jspecify.annotations.Nullable;

/**
 * What the store remembers of imports: that each entry has had its one chance, and whose
 * sessions were ended since. So no later or slower run brings anything back.
 */
public final class ImportJournal implements SessionRepository.Dependents {

	private static final StoreKey STATE = StoreKey.of("openauth-import", "state");

	private static final String BEGUN = "begun";

	private static final String DONE = "done";

	/** The mark of a run that wrote nothing, since something was in the entry's place. */
	private static final String FOUND = "found";

	private final String run = Bytes.randomText(9);

	private final AuthStore store;

	private final boolean dryRun;

	private final String stateAtStart;

	public ImportJournal(AuthStore store, boolean dryRun) {
		this.store = store;
		this.dryRun = dryRun;
		this.stateAtStart = store.get(STATE).orElse("");
	}

	boolean isDryRun() {
		return this.dryRun;
	}

	/** Whether an import had finished when this node started. */
	public boolean wasCompleted() {
		return this.stateAtStart.equals(DONE);
	}

	/** Keeps a node from telling half of the people that it does not know them. */
	public void requireNoneUnfinished() {
		if (this.stateAtStart.equals(BEGUN)) {
			throw new SetupException("The store holds part of an import from OpenAuth.",
					"Start this node with auth.import.openauth.file or table, and without dry-run. It goes on where that import stopped.");
		}
	}

	void begin() {
		this.store.putIfAbsent(STATE, BEGUN, AuthStore.NEVER);
	}

	void complete() {
		this.store.replace(STATE, BEGUN, DONE, AuthStore.NEVER);
	}

	/**
	 * Writes an entry unless any run has dealt with it. The mark comes after the write,
	 * so that a crash loses nothing. Of the runs whose write succeeded, only one gets the
	 * mark: for a second to succeed, what the first wrote must have been removed.
	 * @param until when the source's entry expires
	 * @param otherwise the verdict if something is in its place
	 */
	ImportResult writeOnce(String name, Instant until, Write write, ImportResult otherwise) {
		StoreKey mark = StoreKey.of("openauth-seen", Bytes.digest(name));
		if (this.store.get(mark).isPresent()) {
			return ImportResult.ALREADY_IMPORTED;
		}
		if (this.dryRun) {
			return write.isBlocked().getAsBoolean() ? otherwise : ImportResult.IMPORTED;
		}
		if (!write.add().getAsBoolean()) {
			this.store.putIfAbsent(mark, FOUND, until);
			return otherwise;
		}
		if (this.store.putIfAbsent(mark, this.run, until) || this.store.replace(mark, FOUND, this.run, until)
				|| this.store.get(mark).filter(this.run::equals).isPresent()) {
			return ImportResult.IMPORTED;
		}
		write.undo().run();
		return ImportResult.ALREADY_IMPORTED;
	}

	/** A later import may hold sessions of the subject that no earlier one had. */
	@Override
	public void beforeRevokeAll(String subject, @Nullable SessionRow kept) {
		this.store.putIfAbsent(revocationKey(subject), "ended", AuthStore.NEVER);
	}

	boolean anyRevoked(Collection<String> subjects) {
		return subjects.stream().anyMatch((subject) -> this.store.get(revocationKey(subject)).isPresent());
	}

	private static StoreKey revocationKey(String subject) {
		return StoreKey.of("openauth-ended", Bytes.digest(subject));
	}

	/**
	 * One entry's way into the store.
	 *
	 * @param isBlocked whether {@code add} would say no; it only reads
	 * @param add overwrites nothing, and says whether it wrote
	 */
	record Write(BooleanSupplier isBlocked, BooleanSupplier add, Runnable undo) {
	}

}
