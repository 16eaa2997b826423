/**
 * Plumbing that every package shares. Not part of the public API.
 */
@NullMarked
package dev.authstarter.internal;

import org.jspecify.annotations.NullMarked;
