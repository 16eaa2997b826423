/**
 * Confirms by a mailed code an address that an OAuth provider gave but did not prove.
 */
@NullMarked
package dev.authstarter.signin.internal.address.confirm;

import org.jspecify.annotations.NullMarked;
