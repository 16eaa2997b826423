package dev.authstarter.console.internal;

import java.util.List;

import dev.authstarter.account.internal.ResolvedAccount;

/**
 * The account that a member of staff is looking at.
 *
 * @param name what to call its owner
 */
record TargetAccount(String subject, String name, ResolvedAccount account) {

	/** The chosen subject, followed by the others of the same person. */
	List<String> subjects() {
		return this.account.subjects();
	}

	/**
	 * As {@link #subjects}, without those of providers that the person has never used.
	 */
	List<String> knownSubjects() {
		return subjects().stream()
			.filter((each) -> each.equals(this.subject) || this.account.identities()
				.stream()
				.anyMatch((identity) -> each.equals(identity.provider() + ":" + identity.subject())))
			.toList();
	}

}
