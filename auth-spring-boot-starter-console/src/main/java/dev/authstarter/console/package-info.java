/**
 * The support console, where staff find a user and manage their account.
 */
@NullMarked
package dev.authstarter.console;

import org.jspecify.annotations.NullMarked;
