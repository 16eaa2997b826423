package dev.authstarter.provider.springsecurity.internal;

import java.text.MessageFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

import javax.naming.InvalidNameException;
import javax.naming.ldap.LdapName;
import javax.naming.ldap.Rdn;

import dev.authstarter.internal.SpringFields;
import org.jspecify.annotations.Nullable;

import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.ldap.core.ContextSource;
import org.springframework.ldap.core.DirContextAdapter;
import org.springframework.ldap.core.DirContextOperations;
import org.springframework.ldap.core.LdapTemplate;
import org.springframework.ldap.support.LdapEncoder;
import org.springframework.ldap.support.LdapUtils;
import org.springframework.security.core.userdetails.UsernameNotFoundException;
import org.springframework.security.ldap.DefaultLdapUsernameToDnMapper;
import org.springframework.security.ldap.LdapUsernameToDnMapper;
import org.springframework.security.ldap.authentication.AbstractLdapAuthenticator;
import org.springframework.security.ldap.search.FilterBasedLdapUserSearch;
import org.springframework.security.ldap.search.LdapUserSearch;
import org.springframework.security.ldap.userdetails.LdapUserDetailsManager;

/**
 * Finds entries by user name as the application's own authenticator or service does. The
 * factory methods also give the context source its {@link LdapTimeouts}.
 *
 * @param dns gives the relative DNs to try before the search
 * @param attributes those that the application fetches from a DN, or none for all
 * @param bases the subtrees that hold all users
 */
record LdapUserLocator(ContextSource source, Function<String, List<LdapName>> dns, @Nullable LdapUserSearch search,
		List<String> attributes, List<LdapName> bases, LdapNames names) {

	private static final String PLACEHOLDER = "{0}";

	static LdapUserLocator of(AbstractLdapAuthenticator authenticator) {
		List<String> patterns = SpringFields.find(authenticator, "userDnFormat", MessageFormat[].class)
			.stream()
			.flatMap(Stream::of)
			.map(MessageFormat::toPattern)
			.toList();
		Function<String, List<LdapName>> dns = (name) -> patterns.stream()
			.map((pattern) -> LdapUtils.newLdapName(MessageFormat.format(pattern, LdapEncoder.nameEncode(name))))
			.toList();
		return of(SpringFields.get(authenticator, "contextSource", ContextSource.class), patterns, dns,
				SpringFields.find(authenticator, "userSearch", LdapUserSearch.class).orElse(null),
				authenticator.getUserAttributes());
	}

	static LdapUserLocator of(LdapUserDetailsManager manager) {
		LdapUsernameToDnMapper mapper = SpringFields.get(manager, "usernameMapper", LdapUsernameToDnMapper.class);
		List<String> patterns = (mapper instanceof DefaultLdapUsernameToDnMapper)
				? List.of(mapper.buildLdapName(PLACEHOLDER).toString()) : List.of();
		return of(SpringFields.get(manager, "template", LdapTemplate.class).getContextSource(), patterns,
				(name) -> List.of(mapper.buildLdapName(name)), null, null);
	}

	static LdapUserLocator of(ContextSource source, @Nullable LdapUserSearch search) {
		return of(source, List.of(), (name) -> List.of(), search, null);
	}

	private static LdapUserLocator of(ContextSource source, List<String> patterns, Function<String, List<LdapName>> dns,
			@Nullable LdapUserSearch search, String @Nullable [] attributes) {
		List<String> templates = new ArrayList<>(patterns);
		List<LdapName> bases = new ArrayList<>(patterns.stream().map(LdapUserLocator::baseOf).toList());
		if (search != null && SpringFields.targetOf(search) instanceof FilterBasedLdapUserSearch known) {
			templates.add(SpringFields.get(known, "searchFilter", String.class));
			bases.add(LdapUtils.newLdapName(SpringFields.get(known, "searchBase", String.class)));
		}
		else if (search != null || patterns.isEmpty()) {
			templates.add(LdapNames.USUAL_FILTER);
			bases.add(LdapUtils.emptyLdapName());
		}
		LdapTimeouts.applyTo(source);
		return new LdapUserLocator(source, dns, search, (attributes != null) ? List.of(attributes) : List.of(),
				bases.stream().distinct().toList(), LdapNames.of(templates));
	}

	private static LdapName baseOf(String pattern) {
		try {
			List<Rdn> fixed = new LdapName(pattern).getRdns()
				.stream()
				.takeWhile((rdn) -> !rdn.toString().contains(PLACEHOLDER))
				.toList();
			return new LdapName(fixed);
		}
		catch (InvalidNameException ex) {
			return LdapUtils.emptyLdapName();
		}
	}

	/** Every entry for which a sign-in would try the name, each fetched when needed. */
	Stream<DirContextOperations> find(String name) {
		return Stream.concat(this.dns.apply(name).stream().flatMap((dn) -> fetch(dn).stream()),
				Stream.ofNullable(this.search).flatMap((users) -> search(users, name).stream()));
	}

	@SuppressWarnings("BanJNDI") // It asks for attributes and no objects, so nothing is
									// deserialised.
	private Optional<DirContextOperations> fetch(LdapName dn) {
		String[] wanted = this.attributes.isEmpty() ? null : this.attributes.toArray(String[]::new);
		try {
			return new LdapTemplate(this.source).executeReadOnly((context) -> {
				try {
					return Optional.<DirContextOperations>of(new DirContextAdapter(context.getAttributes(dn, wanted),
							dn, LdapUtils.newLdapName(context.getNameInNamespace())));
				}
				catch (InvalidNameException ex) {
					return Optional.<DirContextOperations>empty();
				}
			});
		}
		catch (RuntimeException ex) {
			// A bind needs no permission to read the entry beforehand.
			if (LdapFailures.isRefusal(ex)) {
				return Optional.empty();
			}
			throw ex;
		}
	}

	private static Optional<DirContextOperations> search(LdapUserSearch users, String name) {
		try {
			return Optional.of(users.searchForUser(name));
		}
		catch (UsernameNotFoundException | IncorrectResultSizeDataAccessException ex) {
			return Optional.empty();
		}
	}

	static LdapName dnOf(DirContextOperations entry) {
		return LdapUtils.newLdapName(entry.getNameInNamespace());
	}

}
