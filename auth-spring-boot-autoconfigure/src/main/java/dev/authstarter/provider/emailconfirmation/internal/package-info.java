/**
 * Confirms by a mailed code an address that an OAuth provider gave but did not prove.
 */
@NullMarked
package dev.authstarter.provider.emailconfirmation.internal;

import org.jspecify.annotations.NullMarked;
