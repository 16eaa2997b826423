package dev.authstarter.provider.springsecurity.internal;

import java.util.Optional;
import java.util.stream.Stream;

import javax.naming.ldap.LdapName;

import dev.authstarter.internal.LogText;
import org.jspecify.annotations.Nullable;

import org.springframework.security.core.Authentication;

/**
 * Reads an authenticated user's entry by its DN. It binds as the user only if no context
 * source shows the id, because a password may be valid only once.
 *
 * @param service the reader of the service that the settings name, if it is another one
 * @param finder for a principal that has no DN
 * @param mayBind false if passwords are compared, so that a bind may fail
 */
record DnEntryResolver(LdapEntryReader reader, @Nullable LdapEntryReader service, DnFinder finder, boolean mayBind,
		LdapIds ids, LdapNames names) implements LdapEntryResolver {

	@Override
	public Optional<LdapEntry> resolve(Authentication authentication, String name, String password) {
		return LdapEntryResolver.dnOf(authentication, this.reader)
			.or(() -> this.finder.find(authentication, name, password))
			.map((dn) -> read(dn, password));
	}

	private LdapEntry read(LdapName dn, String password) {
		return Stream.concat(Stream.ofNullable(this.service), Stream.of(this.reader))
			.flatMap((each) -> each.read(dn).stream())
			.filter(this.ids::areShownBy)
			.findFirst()
			.or(() -> this.mayBind ? this.reader.readAsOwner(dn, password) : this.reader.read(dn))
			.orElseThrow(() -> UserStoreFailures.misconfigured(
					"The LDAP entry '%s' cannot be read, so its id is unknown. Allow its owner or the service account to read it"
						.formatted(LogText.of(dn))));
	}

	@Override
	public String nameOf(LdapEntry entry, String typed) {
		return this.names.spellingOf(typed, entry);
	}

	/** Finds the full DN of a user who has been authenticated. */
	@FunctionalInterface
	interface DnFinder {

		Optional<LdapName> find(Authentication authentication, String name, String password);

	}

}
