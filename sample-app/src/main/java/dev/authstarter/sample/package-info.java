/**
 * A small application that signs its users in with the starter.
 */
@NullMarked
package dev.authstarter.sample;

import org.jspecify.annotations.NullMarked;
