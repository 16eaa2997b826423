/**
 * The index of accounts, and their deletion, export and unlocking.
 */
@NullMarked
package dev.authstarter.signin.internal.account;

import org.jspecify.annotations.NullMarked;
