/**
 * Enterprise connections: each customer's own identity provider, found by email domain.
 *
 * @see dev.authstarter.enterprise.Connections
 */
@NullMarked
package dev.authstarter.enterprise;

import org.jspecify.annotations.NullMarked;
