/**
 * Asking a person about a third party, and remembering the answer.
 */
@NullMarked
package dev.authstarter.issuer.consent.internal;

import org.jspecify.annotations.NullMarked;
