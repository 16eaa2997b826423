/** Confirms by a mailed code an address that an OAuth provider has not verified. */
@NullMarked
package dev.authstarter.provider.emailconfirmation.internal;

import org.jspecify.annotations.NullMarked;
