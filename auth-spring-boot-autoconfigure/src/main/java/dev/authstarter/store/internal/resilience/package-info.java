/**
 * Bounds the time and the threads that a store may take.
 */
@NullMarked
package dev.authstarter.store.internal.resilience;

import org.jspecify.annotations.NullMarked;
