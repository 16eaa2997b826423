/**
 * What a feature needs to add a section to the account page.
 */
@NullMarked
package dev.authstarter.web.internal.account;

import org.jspecify.annotations.NullMarked;
