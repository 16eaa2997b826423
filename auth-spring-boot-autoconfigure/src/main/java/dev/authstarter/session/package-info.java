/**
 * Typed sessions: declaring them, receiving them in controllers, creating and revoking
 * them.
 */
@NullMarked
package dev.authstarter.session;

import org.jspecify.annotations.NullMarked;
