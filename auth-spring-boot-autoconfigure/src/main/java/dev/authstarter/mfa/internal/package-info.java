/**
 * The settings, as records.
 */
@NullMarked
package dev.authstarter.mfa.internal;

import org.jspecify.annotations.NullMarked;
