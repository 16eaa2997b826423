/**
 * Sending links and codes.
 */
@NullMarked
package dev.authstarter.message;

import org.jspecify.annotations.NullMarked;
