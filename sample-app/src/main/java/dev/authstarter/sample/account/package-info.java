/**
 * The user table, which is the application's own, and the hooks that connect it to the
 * starter.
 */
@NullMarked
package dev.authstarter.sample.account;

import org.jspecify.annotations.NullMarked;
