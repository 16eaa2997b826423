package dev.authstarter.session.internal;

import java.util.List;
import java.util.function.Supplier;

import dev.authstarter.session.RefreshResult;

/**
 * A sign-in rule that the session package enforces, without depending on the package that
 * defines it. Every bean of this type is asked.
 */
public interface SessionPolicy {

	/**
	 * Called before each replacement, and by default before each renewal and refresh.
	 * @return false if the session must end, so that its user signs in again
	 */
	boolean allowsRenewal(SessionRow row);

	/**
	 * Called before each renewal and refresh. A feature overrides it to bring a record of
	 * its own type up to date.
	 */
	default RefreshResult revalidate(SessionRow row) {
		return allowsRenewal(row) ? RefreshResult.keep() : RefreshResult.end();
	}

	/** Whether an OAuth client may get a refresh token for this session. */
	default boolean allowsRefreshToken(SessionRow row) {
		return true;
	}

	/**
	 * False if the application's user store has disabled or removed the session's user.
	 * Called between renewals, before the session is given anything that lasts.
	 */
	default boolean hasActiveUser(SessionRow row) {
		return true;
	}

	/** Called before any session is stored. Throws to refuse it. */
	default void admit(String subject) {
	}

	/**
	 * Throws if the session's account is blocked. Called after any session is stored, and
	 * before changes that could not be undone then.
	 */
	default void requireNotBlocked(SessionRow row) {
	}

	/**
	 * The epoch second after which no session with this source may last, however it is
	 * renewed, refreshed or replaced.
	 */
	default long latestEnd(SessionRow.Source source) {
		return Long.MAX_VALUE;
	}

	static SessionPolicy allOf(Supplier<List<SessionPolicy>> policies) {
		return new SessionPolicy() {

			@Override
			public boolean allowsRenewal(SessionRow row) {
				return policies.get().stream().allMatch((policy) -> policy.allowsRenewal(row));
			}

			@Override
			public RefreshResult revalidate(SessionRow row) {
				RefreshResult combined = RefreshResult.keep();
				for (SessionPolicy policy : policies.get()) {
					RefreshResult result = policy.revalidate(row);
					if (result.ends()) {
						return result;
					}
					combined = result.replacement().isPresent() ? result : combined;
				}
				return combined;
			}

			@Override
			public boolean allowsRefreshToken(SessionRow row) {
				return policies.get().stream().allMatch((policy) -> policy.allowsRefreshToken(row));
			}

			@Override
			public boolean hasActiveUser(SessionRow row) {
				return policies.get().stream().allMatch((policy) -> policy.hasActiveUser(row));
			}

			@Override
			public void admit(String subject) {
				policies.get().forEach((policy) -> policy.admit(subject));
			}

			@Override
			public void requireNotBlocked(SessionRow row) {
				policies.get().forEach((policy) -> policy.requireNotBlocked(row));
			}

			@Override
			public long latestEnd(SessionRow.Source source) {
				long end = Long.MAX_VALUE;
				for (SessionPolicy policy : policies.get()) {
					end = Math.min(end, policy.latestEnd(source));
				}
				return end;
			}

		};
	}

}
