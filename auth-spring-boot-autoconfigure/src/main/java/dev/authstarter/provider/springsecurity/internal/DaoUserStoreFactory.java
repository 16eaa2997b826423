package dev.authstarter.provider.springsecurity.internal;

import java.util.Optional;

import dev.authstarter.internal.SpringFields;

import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.authentication.dao.DaoAuthenticationProvider;
import org.springframework.security.core.authority.mapping.GrantedAuthoritiesMapper;
import org.springframework.security.core.userdetails.UserDetailsChecker;
import org.springframework.security.core.userdetails.UserDetailsService;

/**
 * Adapts a {@link DaoAuthenticationProvider}. Its users are reloaded with its own
 * service, checks and mapper, for which Spring Security has no public getters.
 */
final class DaoUserStoreFactory implements UserStoreFactory {

	@Override
	public Optional<UserStore> create(AuthenticationProvider provider, UserStoreBeans beans) {
		if (!(provider instanceof DaoAuthenticationProvider)) {
			return Optional.empty();
		}
		UserDetailsService service = SpringFields.get(provider, "userDetailsService", UserDetailsService.class);
		UserDetailsChecker before = SpringFields.get(provider, "preAuthenticationChecks", UserDetailsChecker.class);
		UserDetailsChecker after = SpringFields.get(provider, "postAuthenticationChecks", UserDetailsChecker.class);
		return Optional.of(new UserDetailsServiceUserStore(beans.nameOf(service), service, (user) -> {
			before.check(user);
			after.check(user);
		}, SpringFields.get(provider, "authoritiesMapper", GrantedAuthoritiesMapper.class)));
	}

}
