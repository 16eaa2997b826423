/**
 * Clients, their authentication, and what they are granted.
 */
@NullMarked
package dev.authstarter.issuer.internal.client;

import org.jspecify.annotations.NullMarked;
