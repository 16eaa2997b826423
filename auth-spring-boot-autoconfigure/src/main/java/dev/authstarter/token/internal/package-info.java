/**
 * Key handling, signing, verifying and sealing. Not part of the public API.
 */
@NullMarked
package dev.authstarter.token.internal;

import org.jspecify.annotations.NullMarked;
