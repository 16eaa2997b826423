package dev.authstarter.audit.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.signin.internal.Claimant;
import dev.authstarter.store.StoreUnavailableException;

/**
 * Finds the subject whose account a sign-in was for, before a handler has chosen one.
 */
record ClaimantResolver(AccountResolver accounts) {

	/**
	 * Of several subjects with one address, the provider's own is preferred.
	 * @param name a {@link Claimant}'s name
	 */
	Optional<String> findSubject(String provider, String name) {
		try {
			List<String> subjects = find(provider, name);
			return subjects.stream()
				.max(Comparator.comparing((String subject) -> subject.equals(provider + ":" + name))
					.thenComparing((subject) -> subject.startsWith(provider + ":")));
		}
		catch (StoreUnavailableException ex) {
			// The event is worth having without its subject.
			return Optional.empty();
		}
	}

	private List<String> find(String provider, String name) {
		List<String> users = this.accounts.findSubjectsByUsername(provider, name);
		return users.isEmpty() ? this.accounts.findSubjectsByAddress(name.toLowerCase(Locale.ROOT)) : users;
	}

}
