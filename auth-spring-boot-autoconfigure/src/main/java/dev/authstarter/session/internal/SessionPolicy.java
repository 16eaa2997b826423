package dev.authstarter.session.internal;

import java.util.List;
import java.util.function.Supplier;

/**
 * A sign-in rule that the session package enforces, without depending on the package that
 * defines it. Every bean of this type is asked.
 */
public interface SessionPolicy {

	/**
	 * Called before each renewal, refresh and replacement.
	 * @return false if the session must end, so that its user signs in again
	 */
	boolean allowsRenewal(SessionRow row);

	/** Called before any session is stored. Throws to refuse it. */
	default void admit(String subject) {
	}

	static SessionPolicy allOf(Supplier<List<SessionPolicy>> policies) {
		return new SessionPolicy() {

			@Override
			public boolean allowsRenewal(SessionRow row) {
				return policies.get().stream().allMatch((policy) -> policy.allowsRenewal(row));
			}

			@Override
			public void admit(String subject) {
				policies.get().forEach((policy) -> policy.admit(subject));
			}

		};
	}

}
