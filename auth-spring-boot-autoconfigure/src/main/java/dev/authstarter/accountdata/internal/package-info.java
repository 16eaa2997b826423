/**
 * Lets users export and delete their own account on the account page.
 */
@NullMarked
package dev.authstarter.accountdata.internal;

import org.jspecify.annotations.NullMarked;
