package dev.authstarter.provider.springsecurity.internal;

import java.util.List;
import java.util.function.BiFunction;

import dev.authstarter.internal.SpringFields;

import org.springframework.ldap.core.DirContextOperations;
import org.springframework.security.authentication.AccountStatusUserDetailsChecker;
import org.springframework.security.core.authority.mapping.GrantedAuthoritiesMapper;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsChecker;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.ldap.authentication.AbstractLdapAuthenticationProvider;
import org.springframework.security.ldap.userdetails.LdapAuthoritiesPopulator;
import org.springframework.security.ldap.userdetails.UserDetailsContextMapper;

/**
 * Turns an entry into the application's own user, with the application's own beans.
 *
 * @param loader takes the entry and the stored user name
 */
record LdapUserMapper(BiFunction<DirContextOperations, String, UserDetails> loader,
		GrantedAuthoritiesMapper authorities, UserDetailsChecker checker) {

	static LdapUserMapper of(AbstractLdapAuthenticationProvider provider) {
		UserDetailsContextMapper mapper = SpringFields.get(provider, "userDetailsContextMapper",
				UserDetailsContextMapper.class);
		LdapAuthoritiesPopulator groups = SpringFields.get(provider, "authoritiesPopulator",
				LdapAuthoritiesPopulator.class);
		return new LdapUserMapper(
				(entry, name) -> mapper.mapUserFromContext(entry, name, groups.getGrantedAuthorities(entry, name)),
				SpringFields.get(provider, "authoritiesMapper", GrantedAuthoritiesMapper.class),
				new AccountStatusUserDetailsChecker());
	}

	static LdapUserMapper of(UserDetailsService service, GrantedAuthoritiesMapper authorities,
			UserDetailsChecker checker) {
		return new LdapUserMapper((entry, name) -> service.loadUserByUsername(name), authorities, checker);
	}

	/** A mapper or populator may reject a user by throwing an exception. */
	StoredUser toUser(String id, String name, DirContextOperations entry, boolean active) {
		try {
			UserDetails user = this.loader.apply(entry, name);
			this.checker.check(user);
			return new StoredUser(id, user.getUsername(),
					StoredUser.namesOf(this.authorities.mapAuthorities(user.getAuthorities())), user, active, true);
		}
		catch (RuntimeException ex) {
			if (LdapFailures.isRejection(ex)) {
				return new StoredUser(id, name, List.of(), name, false, true);
			}
			throw ex;
		}
	}

}
