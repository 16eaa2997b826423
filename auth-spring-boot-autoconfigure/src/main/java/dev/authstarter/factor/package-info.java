/** Listing and removing a user's passkeys and second factors. */
@NullMarked
package dev.authstarter.factor;

import org.jspecify.annotations.NullMarked;
