/**
 * Finding the subjects and addresses that make up an account.
 */
@NullMarked
package dev.authstarter.account.internal;

import org.jspecify.annotations.NullMarked;
