package dev.authstarter.provider.springsecurity.internal;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.internal.LogText;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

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

	private static final Log logger = LogFactory.getLog(UserDetailsServiceUserStore.class);

	@Override
	public boolean isSearchable() {
		return true;
	}

	@Override
	public StoredUser identify(Authentication authentication, String name, String password) {
		UserDetails user = (authentication.getPrincipal() instanceof UserDetails details) ? details
				: load(authentication.getName()).orElseThrow();
		String id = storedName(user);
		List<String> authorities = StoredUser.namesOf(authentication.getAuthorities());
		// A subclass of the provider may choose other authorities, and some services find
		// users by their email address but name them by an id.
		boolean reloadable = authorities.equals(authoritiesOf(user)) && findById(id).isPresent();
		return new StoredUser(id, id, authorities, user, !isAmbiguous(id, user), reloadable);
	}

	@Override
	public Optional<StoredUser> findByName(String name) {
		return load(name).map((user) -> {
			String id = storedName(user);
			return toUser(id, user, !isAmbiguous(id, user));
		});
	}

	/** A service that also accepts aliases may answer with another user. */
	@Override
	public Optional<StoredUser> findById(String id) {
		return load(id).filter((user) -> id.equals(user.getUsername())).map((user) -> toUser(id, user, true));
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

	private StoredUser toUser(String id, UserDetails user, boolean usable) {
		return new StoredUser(id, id, authoritiesOf(user), user, usable && isActive(user), true);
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

	/**
	 * A collation that ignores trailing spaces or accents also equates characters that no
	 * folding here could list, such as the digits of all scripts. If the service then
	 * returns the typed name, only an ASCII spelling is known to be the plainest.
	 */
	private boolean isAmbiguous(String id, UserDetails user) {
		boolean ambiguous = !StandardCharsets.US_ASCII.newEncoder().canEncode(id)
				&& (isEchoed(id + " ", user) || isEchoed(id + "\u0301", user));
		if (ambiguous) {
			logger
				.warn(("The user name '%s' was rejected, because the UserDetailsService accepts other spellings of it "
						+ "and returns the typed one. Return the stored name from UserDetails.getUsername()")
					.formatted(LogText.of(id)));
		}
		return ambiguous;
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
