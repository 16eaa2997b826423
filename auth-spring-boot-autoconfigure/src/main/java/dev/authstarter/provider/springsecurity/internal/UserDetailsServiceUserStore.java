package dev.authstarter.provider.springsecurity.internal;

import java.util.List;
import java.util.Optional;

import dev.authstarter.internal.SpringFields;

import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.authority.mapping.GrantedAuthoritiesMapper;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsChecker;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.transaction.support.TransactionSynchronizationManager;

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
	public StoredUser identify(Authentication authentication, String name, String password) {
		UserDetails user = (authentication.getPrincipal() instanceof UserDetails details) ? details
				: load(authentication.getName()).orElseThrow();
		UserSpellings spellings = new UserSpellings(user, this::probe);
		String id = spellings.plainest();
		List<String> authorities = StoredUser.namesOf(authentication.getAuthorities());
		// A subclass of the provider may choose other authorities.
		boolean reloadable = authorities.equals(authoritiesOf(user)) && isFoundBy(id);
		return new StoredUser(id, id, authorities, user, spellings.isCertain(id), reloadable);
	}

	@Override
	public Optional<String> findName(String name) {
		return load(name).map(UserDetails::getUsername);
	}

	@Override
	public Optional<StoredUser> findByName(String name) {
		return load(name).map((user) -> {
			UserSpellings spellings = new UserSpellings(user, this::probe);
			String id = spellings.plainest();
			return toUser(id, user, spellings.isCertain(id)).reloadable(id.equals(name) || isFoundBy(id));
		});
	}

	/** Some services find users by their email address, but name them by an id. */
	private boolean isFoundBy(String id) {
		return probe(id).filter((user) -> id.equals(user.getUsername())).isPresent();
	}

	/** A service that also accepts aliases may answer with another user. */
	@Override
	public Optional<StoredUser> findById(String id) {
		return load(id).filter((user) -> id.equals(user.getUsername())).map((user) -> toUser(id, user, true));
	}

	/**
	 * Loads a name that may well be unknown. In a transaction of the caller's it goes
	 * round the service's proxy, which would mark that for rollback.
	 */
	private Optional<UserDetails> probe(String name) {
		return (TransactionSynchronizationManager.isActualTransactionActive()
				&& SpringFields.targetOf(this.service) instanceof UserDetailsService target) ? load(target, name)
						: load(name);
	}

	private Optional<UserDetails> load(String name) {
		return load(this.service, name);
	}

	private static Optional<UserDetails> load(UserDetailsService service, String name) {
		try {
			return Optional.ofNullable(service.loadUserByUsername(name));
		}
		catch (RuntimeException ex) {
			if (UserStoreFailures.isUnknownUser(ex)) {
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

}
