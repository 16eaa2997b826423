package dev.authstarter.web;

import java.util.Objects;

import dev.authstarter.web.internal.security.SessionSecurityConfigurer;

import org.springframework.context.ApplicationContext;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;

/**
 * Add this to each {@code SecurityFilterChain} of your own that should accept the
 * starter's sessions:
 *
 * <pre>
 * http.with(AuthConfigurer.sessions())
 *     .authorizeHttpRequests((requests) -&gt; requests.anyRequest().authenticated());
 * </pre>
 *
 * The chain's own rules say what is public; {@code auth.public-paths} is for the default
 * chain only. Its own login and CSRF tokens keep working, and requests with a session
 * need no such token. Other chains are untouched, and the auth routes work either way.
 */
public final class AuthConfigurer extends AbstractHttpConfigurer<AuthConfigurer, HttpSecurity> {

	private AuthConfigurer() {
	}

	/** Accepts sessions by cookie and by bearer token. */
	public static AuthConfigurer sessions() {
		return new AuthConfigurer();
	}

	@Override
	public void init(HttpSecurity http) {
		setup(http).init(http);
	}

	@Override
	public void configure(HttpSecurity http) {
		setup(http).configure(http, getSecurityContextHolderStrategy());
	}

	private static SessionSecurityConfigurer setup(HttpSecurity http) {
		return Objects.requireNonNull(http.getSharedObject(ApplicationContext.class))
			.getBean(SessionSecurityConfigurer.class);
	}

}
