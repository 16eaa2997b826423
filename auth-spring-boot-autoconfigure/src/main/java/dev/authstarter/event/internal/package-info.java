/**
 * Building and publishing events.
 */
@NullMarked
package dev.authstarter.event.internal;

import org.jspecify.annotations.NullMarked;
