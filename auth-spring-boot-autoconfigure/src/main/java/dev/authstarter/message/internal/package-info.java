/**
 * The built-in senders. Not part of the public API.
 */
@NullMarked
package dev.authstarter.message.internal;

import org.jspecify.annotations.NullMarked;
