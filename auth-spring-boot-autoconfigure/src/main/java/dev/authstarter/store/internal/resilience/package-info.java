/** A timeout and a circuit breaker for store calls. */
@NullMarked
package dev.authstarter.store.internal.resilience;

import org.jspecify.annotations.NullMarked;
