package dev.authstarter.provider.springsecurity.internal;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

import dev.authstarter.internal.LogText;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.security.authentication.AccountStatusUserDetailsChecker;
import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.mapping.NullAuthoritiesMapper;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.crypto.factory.PasswordEncoderFactories;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.util.StringUtils;

/**
 * The users of an application's own {@link AuthenticationProvider}. They can be reloaded
 * only if a {@link UserDetailsService} is known to have the same users, because another
 * store's user of the same name may be somebody else.
 *
 * @param service the users of the service that the settings name, or of the only one
 * @param encoder set if the settings name no service, to check that it has the user
 * @param setting the property that names a service
 * @param reported the classes of principals that have been warned about
 */
record CustomProviderUserStore(String name, @Nullable UserStore service, @Nullable PasswordEncoder encoder,
		String setting, Set<Class<?>> reported) implements UserStore {

	private static final Log logger = LogFactory.getLog(CustomProviderUserStore.class);

	static CustomProviderUserStore of(String name, UserStoreBeans beans) {
		Optional<UserDetailsService> named = beans.namedService();
		UserStore service = named.or(() -> beans.unique(UserDetailsService.class))
			.filter((found) -> !beans.isAdapted(found))
			.map((found) -> new UserDetailsServiceUserStore(name, found, new AccountStatusUserDetailsChecker(),
					new NullAuthoritiesMapper()))
			.orElse(null);
		return new CustomProviderUserStore(name, service,
				named.isPresent() ? null
						: beans.namedEncoder()
							.or(() -> beans.unique(PasswordEncoder.class))
							.orElseGet(PasswordEncoderFactories::createDelegatingPasswordEncoder),
				beans.entry().property(UserStoreBeans.SERVICE), ConcurrentHashMap.newKeySet());
	}

	@Override
	public boolean isSearchable() {
		return this.service != null;
	}

	@Override
	public StoredUser identify(Authentication authentication, String typed, String password) {
		String name = Principals.requireName(authentication);
		List<String> authorities = StoredUser.namesOf(authentication.getAuthorities());
		Object principal = Objects.requireNonNullElse(authentication.getPrincipal(), name);
		StoredUser stored = findByName(name).orElse(null);
		if (stored != null && isSameUser(stored, principal, password)) {
			boolean reloadable = stored.reloadable()
					&& (this.encoder == null || stored.authorities().equals(authorities));
			checkPrincipal(principal, reloadable ? stored.principal().getClass() : User.class);
			return new StoredUser(stored.id(), stored.name(), authorities, principal, stored.active(), reloadable);
		}
		if (this.encoder == null) {
			// It may be another spelling of a user who is disabled there, or has MFA.
			logger.warn("The user '%s' was rejected, because the bean that %s names does not have them"
				.formatted(LogText.of(name), this.setting));
			return new StoredUser(name, name, authorities, principal, false, false);
		}
		checkPrincipal(principal, User.class);
		return new StoredUser(idOfAnySpelling(name, stored), name, authorities, principal, true, false);
	}

	private boolean isSameUser(StoredUser stored, Object principal, String password) {
		String hash = ((UserDetails) stored.principal()).getPassword();
		if (this.encoder == null || (principal instanceof UserDetails own && StringUtils.hasText(hash)
				&& own.getClass() == stored.principal().getClass() && hash.equals(own.getPassword()))) {
			return true;
		}
		try {
			return this.encoder.matches(password, hash);
		}
		catch (IllegalArgumentException ex) {
			// The hash is in a format that only the custom provider knows.
			return false;
		}
	}

	/**
	 * The name may be the one that was typed, so every spelling must give one id. It must
	 * also be the service's, which the user gets once their hash is migrated, and from
	 * {@code SpringSecurityUsers}.
	 */
	private String idOfAnySpelling(String name, @Nullable StoredUser stored) {
		String folded = UserNames.fold(name);
		String id = Optional.ofNullable(folded.equals(name) ? stored : findByName(folded).orElse(null))
			.map(StoredUser::id)
			.orElse(folded);
		if (stored != null && !stored.id().equals(id)) {
			throw UserStoreFailures.misconfigured(("%s has authenticated '%s', who may or may not be the "
					+ "UserDetailsService's user of that name. If both have the same users, set %s to that bean's name")
				.formatted(this.name, LogText.of(name), this.setting));
		}
		return id;
	}

	private void checkPrincipal(Object principal, Class<?> inSession) {
		Class<?> type = principal.getClass();
		if (type != String.class && !type.isAssignableFrom(inSession) && this.reported.add(type)) {
			logger.warn(("%s returns a principal of the class %s, but the session's is a %s, so "
					+ "@AuthenticationPrincipal gives null for the first and a cast fails. "
					+ "Set %s to a UserDetailsService bean that returns your class")
				.formatted(this.name, type.getName(), inSession.getName(), this.setting));
		}
	}

	@Override
	public Optional<String> findName(String name) {
		return Optional.ofNullable(this.service).flatMap((users) -> users.findName(name));
	}

	@Override
	public Optional<StoredUser> findByName(String name) {
		return Optional.ofNullable(this.service).flatMap((users) -> users.findByName(name));
	}

	@Override
	public Optional<StoredUser> findById(String id) {
		return Optional.ofNullable(this.service).flatMap((users) -> users.findById(id));
	}

}
