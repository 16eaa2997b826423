package dev.authstarter.provider.springsecurity.internal;

import java.util.List;
import java.util.Optional;

import javax.naming.InvalidNameException;
import javax.naming.ldap.LdapName;

import org.springframework.security.core.Authentication;
import org.springframework.security.ldap.userdetails.LdapUserDetails;
import org.springframework.util.StringUtils;

/**
 * Finds the entry whose password has just been accepted. Spring Security's result has
 * neither its id nor its stored name.
 */
interface LdapEntryResolver {

	/** Empty if the directory has no such user. */
	Optional<LdapEntry> resolve(Authentication authentication, String name, String password);

	/** The stored name of a user who cannot be looked up. */
	String nameOf(LdapEntry entry, String typed);

	/** The names that the provider takes for one user, the shortest first. */
	default List<String> formsOf(String name) {
		return List.of(name);
	}

	/** A custom mapper may return any kind of principal, or one with no full DN. */
	static Optional<LdapName> dnOf(Authentication authentication, LdapEntryReader reader) {
		if (!(authentication.getPrincipal() instanceof LdapUserDetails user) || !StringUtils.hasText(user.getDn())) {
			return Optional.empty();
		}
		try {
			return Optional.of(new LdapName(user.getDn())).filter(reader::covers);
		}
		catch (InvalidNameException ex) {
			return Optional.empty();
		}
	}

}
