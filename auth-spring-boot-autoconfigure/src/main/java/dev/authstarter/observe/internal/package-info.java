/**
 * Meters, the health indicator and the sanitizer. Not part of the public API.
 */
@NullMarked
package dev.authstarter.observe.internal;

import org.jspecify.annotations.NullMarked;
