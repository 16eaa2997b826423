/**
 * Serves the login URL that {@code formLogin} leaves behind. Not part of the public API.
 */
@NullMarked
package dev.authstarter.loginpage.internal;

import org.jspecify.annotations.NullMarked;
