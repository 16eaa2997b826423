/**
 * The account page.
 */
@NullMarked
package dev.authstarter.accountpage.internal;

import org.jspecify.annotations.NullMarked;
