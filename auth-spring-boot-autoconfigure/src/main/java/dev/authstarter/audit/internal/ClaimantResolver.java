package dev.authstarter.audit.internal;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.signin.internal.Claimant;
import dev.authstarter.store.StoreUnavailableException;

/**
 * Finds the subject whose account a sign-in was for, before a handler has chosen one.
 */
record ClaimantResolver(Supplier<Optional<AccountResolver>> accounts) {

	/**
	 * Of several subjects with one address, the provider's own is preferred.
	 * @param name a {@link Claimant}'s name
	 */
	Optional<String> findSubject(String provider, String name) {
		try {
			List<String> subjects = this.accounts.get().map((index) -> find(index, name)).orElse(List.of());
			return subjects.stream()
				.filter((subject) -> subject.startsWith(provider + ":"))
				.findFirst()
				.or(() -> subjects.stream().sorted().findFirst());
		}
		catch (StoreUnavailableException ex) {
			// The event is worth having without its subject.
			return Optional.empty();
		}
	}

	private static List<String> find(AccountResolver index, String name) {
		return index.findSubjectsByAddress(name.toLowerCase(Locale.ROOT));
	}

}
