package dev.authstarter.provider.springsecurity.internal;

import java.util.List;
import java.util.Objects;
import java.util.Optional;

import org.jspecify.annotations.Nullable;

import org.springframework.security.authentication.AccountStatusUserDetailsChecker;
import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.mapping.NullAuthoritiesMapper;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.crypto.factory.PasswordEncoderFactories;
import org.springframework.security.crypto.password.PasswordEncoder;

/**
 * The users of an application's own {@link AuthenticationProvider}. They can be reloaded
 * only if a {@link UserDetailsService} is known to have the same users, because another
 * store's user of the same name may be somebody else.
 *
 * @param service the users of the service that the settings name, or of the only one
 * @param encoder set if the settings name no service, to check that it has the user
 */
record CustomProviderUserStore(String name, @Nullable UserStore service,
		@Nullable PasswordEncoder encoder) implements UserStore {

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
							.orElseGet(PasswordEncoderFactories::createDelegatingPasswordEncoder));
	}

	@Override
	public boolean isSearchable() {
		return this.service != null;
	}

	@Override
	public StoredUser identify(Authentication authentication, String typed, String password) {
		String name = authentication.getName();
		List<String> authorities = StoredUser.namesOf(authentication.getAuthorities());
		Object principal = Objects.requireNonNullElse(authentication.getPrincipal(), name);
		// The name may be the one that was typed, so every spelling must give one id.
		return findByName(name).filter((stored) -> hasPassword(stored, password))
			.map((stored) -> new StoredUser(stored.id(), stored.name(), authorities, principal, stored.active(),
					(this.encoder == null || stored.authorities().equals(authorities))
							&& findById(stored.id()).isPresent()))
			.orElseGet(() -> new StoredUser(UserNames.fold(name), name, authorities, principal, true, false));
	}

	private boolean hasPassword(StoredUser stored, String password) {
		try {
			return this.encoder == null
					|| this.encoder.matches(password, ((UserDetails) stored.principal()).getPassword());
		}
		catch (IllegalArgumentException ex) {
			// The hash is in a format that only the custom provider knows.
			return false;
		}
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
