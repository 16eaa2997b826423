/**
 * The account page, which is made of the sections that features contribute.
 */
@NullMarked
package dev.authstarter.accountpage.internal;

import org.jspecify.annotations.NullMarked;
