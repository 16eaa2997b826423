package dev.authstarter.loginpage.internal;

import java.util.List;

import jakarta.servlet.Filter;

import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AbstractAuthenticationProcessingFilter;
import org.springframework.security.web.authentication.UsernamePasswordAuthenticationFilter;

/**
 * The Spring Security logins that the application's chains still have.
 *
 * @param form whether one of them takes a posted password
 * @param page whether one of them may need a login page, as OAuth 2.0 and SAML do
 */
record ConfiguredSpringLogins(boolean form, boolean page) {

	static ConfiguredSpringLogins in(List<SecurityFilterChain> chains) {
		List<Filter> filters = chains.stream().flatMap((chain) -> chain.getFilters().stream()).toList();
		return new ConfiguredSpringLogins(
				filters.stream().anyMatch(UsernamePasswordAuthenticationFilter.class::isInstance),
				filters.stream().anyMatch(AbstractAuthenticationProcessingFilter.class::isInstance));
	}

}
