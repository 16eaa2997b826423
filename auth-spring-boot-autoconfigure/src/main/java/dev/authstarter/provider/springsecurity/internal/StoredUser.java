package dev.authstarter.provider.springsecurity.internal;

import java.util.Collection;
import java.util.List;
import java.util.Objects;

import org.springframework.security.core.GrantedAuthority;

/**
 * A user as a {@link UserStore} has them.
 *
 * @param id the same for every spelling of the user's name
 * @param principal the application's own object for the user
 * @param active false if the user is disabled, locked or expired
 * @param reloadable whether {@link UserStore#findById} can find the user again
 */
record StoredUser(String id, String name, List<String> authorities, Object principal, boolean active,
		boolean reloadable) {

	/**
	 * The sorted names of the authorities, without Spring Security's factors. Only the
	 * session can say which factors were used.
	 */
	static List<String> namesOf(Collection<? extends GrantedAuthority> authorities) {
		return authorities.stream()
			.map(GrantedAuthority::getAuthority)
			.filter(Objects::nonNull)
			.filter((name) -> !name.isBlank() && !name.startsWith("FACTOR_"))
			.distinct()
			.sorted()
			.toList();
	}

	StoredUser reloadable(boolean reloadable) {
		return new StoredUser(this.id, this.name, this.authorities, this.principal, this.active, reloadable);
	}

	@Override
	public String toString() {
		return "StoredUser[" + this.id + "]";
	}

}
