package dev.authstarter.provider.springsecurity.internal;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.authority.mapping.GrantedAuthoritiesMapper;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsChecker;
import org.springframework.security.core.userdetails.UserDetailsService;

/**
 * The users of a {@link UserDetailsService}, whose id is their stored name.
 */
record UserDetailsServiceUserStore(String name, UserDetailsService service, UserDetailsChecker checker,
		GrantedAuthoritiesMapper mapper) implements UserStore {

	@Override
	public boolean isSearchable() {
		return true;
	}

	@Override
	public StoredUser identify(Authentication authentication, String password) {
		UserDetails user = (authentication.getPrincipal() instanceof UserDetails details) ? details
				: load(authentication.getName()).orElseThrow();
		String id = storedName(user);
		List<String> authorities = StoredUser.namesOf(authentication.getAuthorities());
		// A subclass of the provider may choose other authorities, and some services find
		// users by their email address but name them by an id.
		boolean reloadable = authorities.equals(authoritiesOf(user)) && findById(id).isPresent();
		return new StoredUser(id, id, authorities, user, true, reloadable);
	}

	@Override
	public Optional<StoredUser> findByName(String name) {
		return load(name).map((user) -> toUser(storedName(user), user));
	}

	/** A service that also accepts aliases may answer with another user. */
	@Override
	public Optional<StoredUser> findById(String id) {
		return load(id).filter((user) -> id.equals(user.getUsername())).map((user) -> toUser(id, user));
	}

	private Optional<UserDetails> load(String name) {
		try {
			return Optional.ofNullable(this.service.loadUserByUsername(name));
		}
		catch (RuntimeException ex) {
			if (UserStoreFailures.isRejection(ex)) {
				return Optional.empty();
			}
			throw ex;
		}
	}

	private StoredUser toUser(String id, UserDetails user) {
		return new StoredUser(id, id, authoritiesOf(user), user, isActive(user), true);
	}

	private List<String> authoritiesOf(UserDetails user) {
		return StoredUser.namesOf(this.mapper.mapAuthorities(user.getAuthorities()));
	}

	private boolean isActive(UserDetails user) {
		try {
			this.checker.check(user);
			return true;
		}
		catch (AuthenticationException ex) {
			if (!UserStoreFailures.isRejection(ex)) {
				throw ex;
			}
			return false;
		}
	}

	/**
	 * Many services ignore case in their query and then return the name as it was typed.
	 * Each spelling would be an account without the others' MFA, so all of them get the
	 * plainest spelling that finds the same row.
	 */
	private String storedName(UserDetails user) {
		String name = user.getUsername();
		return Stream.of(UserNames.fold(name), UserNames.foldCase(name), name.toLowerCase(Locale.ROOT), name.strip())
			.distinct()
			.filter((plain) -> plain.equals(name) || isSameRow(plain, user))
			.findFirst()
			.orElse(name);
	}

	/** A third spelling rules out two users who merely have the same password hash. */
	private boolean isSameRow(String plain, UserDetails user) {
		String name = user.getUsername();
		return isEchoed(plain, user) && (!plain.equalsIgnoreCase(name) || Stream.of(0, 1)
			.map((parity) -> withAlternatingCase(plain, parity))
			.filter((third) -> !third.equals(plain) && !third.equals(name))
			.limit(1)
			.allMatch((third) -> isEchoed(third, user)));
	}

	private boolean isEchoed(String spelling, UserDetails user) {
		return load(spelling)
			.filter((found) -> spelling.equals(found.getUsername())
					&& Objects.equals(found.getPassword(), user.getPassword()))
			.isPresent();
	}

	private static String withAlternatingCase(String name, int parity) {
		char[] letters = name.toCharArray();
		for (int i = parity; i < letters.length; i += 2) {
			letters[i] = Character.toUpperCase(letters[i]);
		}
		return new String(letters);
	}

}
