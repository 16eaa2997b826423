/** Verifies an address by sending a link or code to it. */
@NullMarked
package dev.authstarter.signin.internal.address;

import org.jspecify.annotations.NullMarked;
