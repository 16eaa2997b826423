/**
 * What a person has set up, and where it is kept.
 */
@NullMarked
package dev.authstarter.web.internal.account;

import org.jspecify.annotations.NullMarked;
