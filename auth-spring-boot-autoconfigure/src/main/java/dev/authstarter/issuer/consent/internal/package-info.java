/**
 * User consent for third-party clients.
 */
@NullMarked
package dev.authstarter.issuer.consent.internal;

import org.jspecify.annotations.NullMarked;
