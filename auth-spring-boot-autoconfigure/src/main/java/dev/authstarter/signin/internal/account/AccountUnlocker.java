package dev.authstarter.signin.internal.account;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.account.internal.ResolvedAccount;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.UserStoreProvider;
import dev.authstarter.signin.internal.limit.AccountRateLimiter;
import dev.authstarter.signin.internal.limit.RateLimitNames;

import org.springframework.beans.factory.ObjectProvider;

/** Finds every name under which attempts at an account are counted, and clears them. */
public record AccountUnlocker(AccountResolver accounts, AccountIndex index, ObjectProvider<ProviderRegistry> providers,
		AccountRateLimiter limits, ObjectProvider<RateLimitNames> features) {

	/** Returns the subjects that have this address, user name or subject. */
	List<String> unlock(String text) {
		Optional<String> address = Address.parse(text).map(Address::value);
		List<String> subjects = findSubjects(text, address);
		Set<String> names = new LinkedHashSet<>();
		address.ifPresent(names::add);
		// An account need not have signed in yet to be locked.
		this.providers.getObject().all().forEach((provider) -> names.add(guessName(provider, text)));
		subjects.forEach((subject) -> names.addAll(namesOf(subject)));
		names.forEach(this.limits::unlock);
		return subjects;
	}

	private List<String> findSubjects(String text, Optional<String> address) {
		Set<String> subjects = new LinkedHashSet<>();
		address.ifPresent((value) -> subjects.addAll(this.accounts.findSubjectsByAddress(value)));
		this.providers.getObject()
			.all()
			.stream()
			.filter(UserStoreProvider.class::isInstance)
			.forEach(
					(provider) -> subjects.addAll(this.accounts.findSubjectsByUsername(provider.name(), text.strip())));
		ResolvedAccount exact = this.accounts.resolve(text);
		if (!exact.identities().isEmpty() || !exact.addresses().isEmpty()) {
			subjects.add(text);
		}
		return List.copyOf(subjects);
	}

	private List<String> namesOf(String subject) {
		List<String> names = new ArrayList<>(this.accounts.resolve(subject).addresses());
		for (IndexedIdentity identity : this.index.identitiesOf(subject)) {
			this.providers.getObject()
				.findBean(identity.provider())
				.ifPresent((provider) -> names
					.add(guessName(provider, Objects.requireNonNullElse(identity.username(), identity.subject()))));
		}
		this.features.orderedStream().forEach((feature) -> names.addAll(feature.namesOf(subject)));
		return names;
	}

	private static String guessName(Provider provider, String account) {
		return AccountRateLimiter.guessName(provider.name(),
				(provider instanceof UserStoreProvider users) ? users.rateLimitNameOf(account.strip()) : account);
	}

}
