/**
 * The kinds of session that this application issues.
 */
@NullMarked
package dev.authstarter.sample.session;

import org.jspecify.annotations.NullMarked;
