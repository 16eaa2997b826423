/**
 * Blocked accounts.
 */
@NullMarked
package dev.authstarter.session.internal.block;

import org.jspecify.annotations.NullMarked;
