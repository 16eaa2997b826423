package dev.authstarter.provider.springsecurity.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

import javax.naming.ldap.Rdn;

import dev.authstarter.signin.internal.UserStoreProvider;
import dev.authstarter.store.StoreUnavailableException;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.ldap.support.LdapUtils;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.mapping.NullAuthoritiesMapper;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.ldap.userdetails.LdapUserDetails;
import org.springframework.util.ClassUtils;

/**
 * Gives every spelling of a typed user name one id, for a login that no
 * {@code spring-security} provider has checked. A second id would be an account without
 * the first one's MFA factors.
 */
public record TypedUserNames(ObjectProvider<UserDetailsService> services) {

	private static final boolean LDAP_PRESENT = ClassUtils.isPresent(
			"org.springframework.security.ldap.userdetails.LdapUserDetails", TypedUserNames.class.getClassLoader());

	public String idOf(Authentication login) {
		String name = Principals.requireName(login);
		Object principal = login.getPrincipal();
		return (LDAP_PRESENT ? LdapEntries.dnOf(principal) : Optional.<String>empty())
			.or(() -> (principal instanceof UserDetails) ? storedName(name) : Optional.empty())
			.orElseGet(() -> UserNames.fold(name));
	}

	/** Only the service knows whether {@code Ada} and {@code ada} are one user or two. */
	private Optional<String> storedName(String name) {
		UserDetailsService service = this.services.getIfUnique();
		if (service == null) {
			return Optional.empty();
		}
		Optional<StoredUser> user;
		try {
			user = new UserDetailsServiceUserStore("", service, (any) -> {
			}, new NullAuthoritiesMapper()).findByName(name);
		}
		catch (RuntimeException ex) {
			throw new StoreUnavailableException(
					"The UserDetailsService failed: " + NestedExceptionUtils.getMostSpecificCause(ex), ex);
		}
		if (user.filter((found) -> !found.active()).isPresent()) {
			throw UserStoreProvider.userNotActive();
		}
		return user.map(StoredUser::id);
	}

	/**
	 * A class of its own, so that it is loaded only with Spring Security's LDAP module.
	 */
	private static final class LdapEntries {

		/** A DN pattern puts the typed name into the DN, so its values are folded too. */
		static Optional<String> dnOf(@Nullable Object principal) {
			if (!(principal instanceof LdapUserDetails entry)) {
				return Optional.empty();
			}
			List<String> parts = new ArrayList<>();
			for (Rdn part : LdapUtils.newLdapName(entry.getDn()).getRdns()) {
				// By way of upper case, so that the sharp s becomes "ss" (RFC 4518 §2.2).
				String value = UserNames.foldCase(part.getValue().toString().toUpperCase(Locale.ROOT));
				parts.add(0, part.getType().toLowerCase(Locale.ROOT) + "=" + Rdn.escapeValue(value));
			}
			return Optional.of(String.join(",", parts));
		}

	}

}
