/**
 * The client role: trusting an issuer elsewhere, and signing browsers in through it.
 */
@NullMarked
package dev.authstarter.client;

import org.jspecify.annotations.NullMarked;
