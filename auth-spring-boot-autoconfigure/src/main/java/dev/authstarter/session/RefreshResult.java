package dev.authstarter.session;

import java.util.Objects;
import java.util.Optional;

import org.jspecify.annotations.Nullable;

/** What a {@link SessionRefresher} decided. */
public final class RefreshResult {

	private static final RefreshResult KEEP = new RefreshResult(false, null);

	private static final RefreshResult END = new RefreshResult(true, null);

	private final boolean ends;

	private final @Nullable Object replacement;

	private RefreshResult(boolean ends, @Nullable Object replacement) {
		this.ends = ends;
		this.replacement = replacement;
	}

	/** Continues the session with the same record. */
	public static RefreshResult keep() {
		return KEEP;
	}

	/** Continues the session with another record. Its subject and id do not change. */
	public static RefreshResult replace(Object record) {
		return new RefreshResult(false, Objects.requireNonNull(record, "record"));
	}

	/** Revokes the session. */
	public static RefreshResult end() {
		return END;
	}

	/** Whether this is {@link #end()}. */
	public boolean ends() {
		return this.ends;
	}

	/** The record given to {@link #replace}. */
	public Optional<Object> replacement() {
		return Optional.ofNullable(this.replacement);
	}

}
