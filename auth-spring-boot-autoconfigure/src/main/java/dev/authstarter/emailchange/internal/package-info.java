/**
 * Changing the email address on the account page.
 */
@NullMarked
package dev.authstarter.emailchange.internal;

import org.jspecify.annotations.NullMarked;
