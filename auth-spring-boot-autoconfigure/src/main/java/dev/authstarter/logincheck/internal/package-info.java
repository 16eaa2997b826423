/**
 * Checks the application's security filter chains at start-up. Not part of the public
 * API.
 */
@NullMarked
package dev.authstarter.logincheck.internal;

import org.jspecify.annotations.NullMarked;
