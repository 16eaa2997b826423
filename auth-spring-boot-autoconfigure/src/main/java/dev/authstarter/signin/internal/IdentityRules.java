package dev.authstarter.signin.internal;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import dev.authstarter.internal.SetupException;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInException;
import org.jspecify.annotations.Nullable;

import org.springframework.util.PatternMatchUtils;

/**
 * Cuts an identity down to what its provider may prove, and applies
 * {@code auth.allowed-emails}.
 */
public final class IdentityRules {

	private static final Pattern ALLOWED_EMAIL = Pattern.compile("([^@\\s]+@)(.+)");

	private final Providers providers;

	private final List<String> allowedEmails;

	public IdentityRules(Providers providers, List<String> allowedEmails) {
		this.providers = providers;
		this.allowedEmails = allowedEmails.stream().map(IdentityRules::checked).toList();
	}

	private static String checked(String value) {
		String pattern = value.strip().toLowerCase(Locale.ROOT);
		Matcher parts = ALLOWED_EMAIL.matcher(pattern);
		// A letter stands in for the wildcard while the domain is checked.
		return Optional.of(parts)
			.filter(Matcher::matches)
			.flatMap((any) -> Address.domain(parts.group(2).replaceFirst("^\\*\\.", "a.")))
			.map((domain) -> parts.group(1) + (parts.group(2).startsWith("*") ? "*" + domain.substring(1) : domain))
			.orElseThrow(() -> new SetupException(
					"auth.allowed-emails has '%s', which is no address or pattern.".formatted(value),
					"Use forms such as \"ada@example.com\", \"*@example.com\" or \"*@*.example.com\"."));
	}

	/** The flow's domains are what a hand-over narrowed it to, if one did. */
	public Identity apply(Identity claimed, Provider provider, @Nullable List<String> flowDomains) {
		boolean trusted = this.providers.isBean(provider.name());
		Set<String> domains = provider.emailDomains();
		Optional<String> email = claimed.email()
			.flatMap(Address::email)
			.filter((address) -> (trusted && domains.isEmpty()) || address.isIn(domains))
			.filter((address) -> flowDomains == null || address.isIn(flowDomains))
			.map(Address::value);
		Optional<String> phone = claimed.phone()
			.filter((any) -> trusted)
			.flatMap((number) -> Address.phone(number, null))
			.map(Address::value);
		if (!this.allowedEmails.isEmpty() && email.filter(this::isAllowed).isEmpty()) {
			throw new SignInException(ErrorCodes.NOT_ALLOWED, "No proven address matches auth.allowed-emails");
		}
		return claimed.toBuilder()
			.provider(provider.name())
			.provenEmail(email.orElse(null))
			.provenPhone(phone.orElse(null))
			.build();
	}

	private boolean isAllowed(String address) {
		return this.allowedEmails.stream().anyMatch((pattern) -> PatternMatchUtils.simpleMatch(pattern, address));
	}

}
