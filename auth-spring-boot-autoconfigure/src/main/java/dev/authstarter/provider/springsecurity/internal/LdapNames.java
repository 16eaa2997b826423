package dev.authstarter.provider.springsecurity.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import javax.naming.ldap.LdapName;
import javax.naming.ldap.Rdn;

/**
 * The attributes that hold a user's names, taken from the DN patterns and search filters
 * with which the application finds users.
 */
record LdapNames(List<Template> templates) {

	/** Matches {@code mail={0}@example.com} in a DN pattern or filter. */
	private static final Pattern COMPARISON = Pattern
		.compile("([A-Za-z][A-Za-z0-9-]*)\\s*=([^=(),+{}*]*)\\{[01]}([^=(),+{}*]*)");

	/** Users can often edit their other names, such as the email address. */
	private static final Pattern PREFERRED = Pattern.compile("(?i)uid|sAMAccountName");

	/** For a search whose filter is unknown. */
	static final String USUAL_FILTER = "(|(uid={0})(sAMAccountName={0})(userPrincipalName={0})(mail={0})(cn={0}))";

	static LdapNames of(List<String> patterns) {
		List<Template> templates = patterns.stream()
			.flatMap((pattern) -> COMPARISON.matcher(pattern).results())
			.map((match) -> new Template(match.group(1), match.group(2).strip(), match.group(3).strip()))
			.distinct()
			.sorted(Comparator.comparing((template) -> !PREFERRED.matcher(template.attribute()).matches()))
			.toList();
		return templates.isEmpty() ? of(List.of(USUAL_FILTER)) : new LdapNames(templates);
	}

	List<String> attributes() {
		return this.templates.stream().map(Template::attribute).distinct().toList();
	}

	/** The names by which an entry may be found, the preferred one first. */
	List<String> of(LdapEntry entry) {
		return this.templates.stream()
			.flatMap((template) -> Stream
				.concat(rdnValue(entry.dn(), template.attribute()).stream(),
						entry.texts(template.attribute()).stream().sorted())
				.flatMap((value) -> template.nameIn(value).stream()))
			.filter(UserNames::isPlausible)
			.distinct()
			.toList();
	}

	/** The stored spelling of a name, for when no search can confirm a preferred one. */
	String spellingOf(String typed, LdapEntry entry) {
		String folded = UserNames.fold(typed);
		return of(entry).stream().filter((name) -> UserNames.fold(name).equals(folded)).findFirst().orElse(typed);
	}

	private static Optional<String> rdnValue(LdapName dn, String attribute) {
		return Optional.of(dn)
			.filter((name) -> !name.isEmpty())
			.map((name) -> name.getRdn(name.size() - 1))
			.filter((rdn) -> rdn.getType().equalsIgnoreCase(attribute))
			.map(Rdn::getValue)
			.map(Object::toString);
	}

	/** An attribute whose value is the user name between fixed texts. */
	record Template(String attribute, String prefix, String suffix) {

		Optional<String> nameIn(String value) {
			int end = value.length() - this.suffix.length();
			boolean fits = end > this.prefix.length()
					&& value.regionMatches(true, 0, this.prefix, 0, this.prefix.length())
					&& value.regionMatches(true, end, this.suffix, 0, this.suffix.length());
			return fits ? Optional.of(value.substring(this.prefix.length(), end)) : Optional.empty();
		}

	}

}
