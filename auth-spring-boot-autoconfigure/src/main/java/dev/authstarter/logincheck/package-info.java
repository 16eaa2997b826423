/**
 * Declares the Spring Security logins that are meant to work without MFA.
 *
 * @see dev.authstarter.logincheck.AllowMfaBypass
 */
@NullMarked
package dev.authstarter.logincheck;

import org.jspecify.annotations.NullMarked;
