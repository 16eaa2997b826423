/**
 * Flow state, delivery and limits. Not part of the public API.
 */
@NullMarked
package dev.authstarter.signin.internal;

import org.jspecify.annotations.NullMarked;
