package dev.authstarter.console.internal;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.account.Accounts;
import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.account.internal.ResolvedAccount;
import dev.authstarter.console.AccountSearch;
import dev.authstarter.factor.Factors;
import dev.authstarter.internal.Json;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.UserStoreProvider;

/**
 * Finds accounts by exact subject, address or user name, and through the
 * {@link AccountSearch}.
 */
record AccountFinder(Optional<AccountSearch> application, AccountResolver resolver, ProviderRegistry providers,
		SessionRecords records, SessionRepository sessions, Factors factors, Accounts accounts, StaffRepository staff,
		SessionCodec codec) {

	static final int MAX_RESULTS = 25;

	static final int MAX_TEXT_LENGTH = 512;

	/** Returns one match more than {@link #MAX_RESULTS} if there are more. */
	List<AccountSearch.Match> search(String text) {
		requireValid(text);
		String stripped = text.strip();
		List<AccountSearch.Match> named = this.application.map((search) -> search.search(stripped, MAX_RESULTS + 1))
			.orElse(List.of());
		Stream<String> indexed = Stream.concat(
				address(stripped).stream().flatMap((address) -> this.resolver.findSubjectsByAddress(address).stream()),
				this.providers.all()
					.stream()
					.filter(UserStoreProvider.class::isInstance)
					.flatMap((provider) -> this.resolver.findSubjectsByUsername(provider.name(), stripped).stream()));
		Map<String, AccountSearch.Match> bySubject = new LinkedHashMap<>();
		Stream.concat(Stream.of(text, stripped), indexed)
			.distinct()
			.flatMap((subject) -> find(subject).stream())
			.forEach((exact) -> bySubject.put(exact.subject(), new AccountSearch.Match(exact.subject(), exact.name())));
		// For an exact match, this keeps its position and takes the application's name.
		named.forEach((match) -> bySubject.put(match.subject(), match));
		return bySubject.values().stream().limit(MAX_RESULTS + 1L).toList();
	}

	TargetAccount require(String subject) {
		requireValid(subject);
		return find(subject).orElseThrow(() -> new ConsoleException(ErrorCodes.NOT_FOUND,
				"No account has this subject. It may have been deleted."));
	}

	private static void requireValid(String text) {
		if (text.isBlank() || text.length() > MAX_TEXT_LENGTH) {
			throw ConsoleException
				.invalid("A subject or search text must have 1 to %d characters.".formatted(MAX_TEXT_LENGTH));
		}
	}

	private Optional<TargetAccount> find(String subject) {
		ResolvedAccount account = this.resolver.resolve(subject);
		Optional<String> record = this.records.findUnchecked(subject)
			.filter((found) -> this.records.belongsTo(found, subject))
			.map(this.codec::propertiesOf)
			.or(() -> this.sessions.findBySubject(subject)
				.max(Comparator.comparingLong(SessionRow::renewedAt))
				.map(SessionRow::properties));
		if (record.isEmpty() && !hasStoredData(subject, account)) {
			return Optional.empty();
		}
		String name = record.flatMap(AccountFinder::nameIn)
			.or(() -> account.addresses().stream().findFirst())
			.orElse(subject);
		return Optional.of(new TargetAccount(subject, name, account));
	}

	private boolean hasStoredData(String subject, ResolvedAccount account) {
		return !account.identities().isEmpty() || this.accounts.findBlock(subject).isPresent()
				|| !this.factors.list(subject).isEmpty() || !this.staff.findAll(subject).isEmpty();
	}

	private static Optional<String> nameIn(String record) {
		Map<String, Object> properties = Json.readObject(record).orElse(Map.of());
		return Stream.of("name", "email", "username")
			.flatMap((property) -> (properties.get(property) instanceof String text && !text.isBlank())
					? Stream.of(text) : Stream.empty())
			.findFirst();
	}

	/** The text as a normalised email address or international phone number. */
	static Optional<String> address(String text) {
		return Address.parse(text).map(Address::value);
	}

}
