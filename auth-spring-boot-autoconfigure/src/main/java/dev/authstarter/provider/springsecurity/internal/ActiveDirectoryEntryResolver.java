package dev.authstarter.provider.springsecurity.internal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;

import javax.naming.NamingException;

import dev.authstarter.internal.SpringFields;
import org.jspecify.annotations.Nullable;

import org.springframework.ldap.core.DirContextOperations;
import org.springframework.ldap.support.LdapUtils;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.ldap.authentication.ad.ActiveDirectoryLdapAuthenticationProvider;

/**
 * Finds the entry of a user of {@link ActiveDirectoryLdapAuthenticationProvider}, which
 * has no context source.
 */
final class ActiveDirectoryEntryResolver implements LdapEntryResolver {

	private final ActiveDirectoryLdapAuthenticationProvider provider;

	private final @Nullable LdapEntryReader service;

	private final LdapIds ids;

	private final String domain;

	private final String filter;

	private final LdapNames names;

	/** The reader is that of the service that the settings name. */
	ActiveDirectoryEntryResolver(ActiveDirectoryLdapAuthenticationProvider provider, @Nullable LdapEntryReader service,
			LdapIds ids) {
		this.provider = provider;
		this.service = service;
		this.ids = ids;
		this.domain = text("domain");
		this.filter = text("searchFilter");
		this.names = LdapNames.of(List.of(this.filter));
		LdapTimeouts.applyTo(provider);
	}

	private String text(String field) {
		return SpringFields.find(this.provider, field, String.class).orElse("");
	}

	@Override
	public Optional<LdapEntry> resolve(Authentication authentication, String name, String password) {
		return Optional.ofNullable(this.service)
			.flatMap((reader) -> LdapEntryResolver.dnOf(authentication, reader).flatMap(reader::read))
			.filter(this.ids::areShownBy)
			.or(() -> Optional.of(readAsOwner(name, password)));
	}

	/**
	 * Repeats the bind and search with a copy of the provider, because the application's
	 * own decodes the id as text and does not expose the entry.
	 */
	@SuppressWarnings("BanJNDI") // The entry is a copy in memory.
	private LdapEntry readAsOwner(String name, String password) {
		ActiveDirectoryLdapAuthenticationProvider copy = new ActiveDirectoryLdapAuthenticationProvider(this.domain,
				text("url"), text("rootDn"));
		copy.setSearchFilter(this.filter);
		Map<String, Object> environment = LdapTimeouts.environmentOf(this.provider);
		environment.compute(LdapEntryReader.BINARY_ATTRIBUTES, (key, own) -> LdapEntryReader.withBinaryIds(own));
		copy.setContextEnvironmentProperties(environment);
		AtomicReference<@Nullable DirContextOperations> found = new AtomicReference<>();
		copy.setAuthoritiesPopulator((entry, username) -> {
			found.set(entry);
			return List.of();
		});
		copy.authenticate(UsernamePasswordAuthenticationToken.unauthenticated(name, password));
		DirContextOperations entry = Objects.requireNonNull(found.get());
		try {
			return new LdapEntry(LdapUserLocator.dnOf(entry), entry.getAttributes(""));
		}
		catch (NamingException ex) {
			throw LdapUtils.convertLdapException(ex);
		}
	}

	@Override
	public String nameOf(LdapEntry entry, String typed) {
		return formsOf(this.names.of(entry).stream().findFirst().orElse(typed)).get(0);
	}

	/** The provider appends its domain to a name that lacks it. */
	@Override
	public List<String> formsOf(String name) {
		if (this.domain.isEmpty()) {
			return List.of(name);
		}
		String suffix = "@" + this.domain;
		boolean qualified = name.toLowerCase(Locale.ROOT).endsWith(suffix) && name.length() > suffix.length();
		String plain = qualified ? name.substring(0, name.length() - suffix.length()) : name;
		return List.of(plain, plain + suffix);
	}

}
