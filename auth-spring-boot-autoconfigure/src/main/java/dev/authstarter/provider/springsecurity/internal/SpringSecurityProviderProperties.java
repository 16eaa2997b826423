package dev.authstarter.provider.springsecurity.internal;

import org.jspecify.annotations.Nullable;

/**
 * The spring-security provider.
 *
 * @param authenticationManager Name of the AuthenticationManager bean, if there are
 * several.
 * @param userDetailsService Name of the UserDetailsService bean, if there are several, or
 * to reload the users of Active Directory or of a custom AuthenticationProvider.
 * @param passwordEncoder Name of the PasswordEncoder bean, if there are several.
 * @param ldapIdAttribute LDAP attribute that identifies a user, if entries show no id or
 * several. Changing it gives all users new subjects.
 * @param forgotPasswordUrl Path or URL of your password reset page, to link to.
 * @param registrationUrl Path or URL of your sign-up page, to link to.
 */
record SpringSecurityProviderProperties(@Nullable String authenticationManager, @Nullable String userDetailsService,
		@Nullable String passwordEncoder, @Nullable String ldapIdAttribute, @Nullable String forgotPasswordUrl,
		@Nullable String registrationUrl) {
}
