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

}
