/**
 * The built-in stores. Not part of the public API.
 */
@NullMarked
package dev.authstarter.store.internal;

import org.jspecify.annotations.NullMarked;
