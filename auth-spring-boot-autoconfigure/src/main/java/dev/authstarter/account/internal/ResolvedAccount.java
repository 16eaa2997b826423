package dev.authstarter.account.internal;

import java.util.List;

/**
 * The subjects and addresses of one person's account.
 *
 * @param subjects the subject that was asked for, first. Without a {@code SignInHandler},
 * it is followed by the other subjects that share its address
 * @param addresses the verified email addresses and phone numbers, normalised
 * @param identities the identities that have signed in to it
 */
public record ResolvedAccount(List<String> subjects, List<String> addresses, List<ProviderIdentity> identities) {

	/** A user as one provider knows them. */
	public record ProviderIdentity(String provider, String subject) {
	}

}
