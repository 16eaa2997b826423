package dev.authstarter.provider.springsecurity.internal;

import java.util.Optional;

import org.jspecify.annotations.Nullable;

import org.springframework.security.core.Authentication;
import org.springframework.security.ldap.userdetails.LdapUserDetails;

/**
 * The LDAP users behind a custom provider or manager, which may have other users too.
 *
 * @param name that of the custom provider's own store
 * @param directory null if no bean says where the directory is
 * @param exclusive whether the settings name an LDAP service, which then has all users
 */
record DelegatedLdapUserStore(String name, @Nullable UserStore directory, boolean exclusive) implements UserStore {

	@Override
	public boolean recognises(Authentication authentication) {
		return this.exclusive || authentication.getPrincipal() instanceof LdapUserDetails;
	}

	@Override
	public StoredUser identify(Authentication authentication, String name, String password) {
		if (this.directory == null) {
			throw UserStoreFailures
				.misconfigured(("%s has authenticated an LDAP user, whose id cannot be read. Declare the "
						+ "directory's ContextSource, LdapUserDetailsService or authentication provider as a bean, "
						+ "and mark one as @Primary if there are several")
					.formatted(this.name));
		}
		// The custom provider may have changed the typed name before passing it on.
		return this.directory.identify(authentication, authentication.getName(), password);
	}

	@Override
	public boolean isSearchable() {
		return this.directory != null && this.directory.isSearchable();
	}

	@Override
	public boolean generatesId(String text) {
		return this.directory != null && this.directory.generatesId(text);
	}

	/** All custom providers are matched with the same directory. */
	@Override
	public boolean hasUniversalIds() {
		return true;
	}

	@Override
	public boolean isRejection(RuntimeException failure) {
		return LdapFailures.isRejection(failure);
	}

	@Override
	public Optional<String> findName(String name) {
		return Optional.ofNullable(this.directory).flatMap((users) -> users.findName(name));
	}

	@Override
	public String withoutDomain(String name) {
		return (this.directory != null) ? this.directory.withoutDomain(name) : name;
	}

	@Override
	public Optional<StoredUser> findByName(String name) {
		return Optional.ofNullable(this.directory).flatMap((users) -> users.findByName(name));
	}

	@Override
	public Optional<StoredUser> findById(String id) {
		return Optional.ofNullable(this.directory).flatMap((users) -> users.findById(id));
	}

}
