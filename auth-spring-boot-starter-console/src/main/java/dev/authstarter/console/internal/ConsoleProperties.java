package dev.authstarter.console.internal;

import java.time.Duration;
import java.util.Set;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Settings of the support console, which is in auth-spring-boot-starter-console.
 *
 * @param authority Authority that staff need to use the support console, such as
 * ROLE_SUPPORT. Without it, the console is off.
 * @param maxAge Maximum age of a sign-in for using the support console without
 * re-authentication.
 * @param impersonationAuthorities Authorities that staff may gain by impersonating a
 * user, although they do not have them.
 */
@ConfigurationProperties("auth.console")
record ConsoleProperties(@Nullable String authority, @DefaultValue("30m") Duration maxAge,
		@DefaultValue Set<String> impersonationAuthorities) {

}
