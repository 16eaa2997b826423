/**
 * One event type for everything that an auditor asks about: {@link AuthEvent}.
 */
@NullMarked
package dev.authstarter.event;

import org.jspecify.annotations.NullMarked;
