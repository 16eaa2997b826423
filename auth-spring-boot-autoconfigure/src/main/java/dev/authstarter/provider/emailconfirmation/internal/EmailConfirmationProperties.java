package dev.authstarter.provider.emailconfirmation.internal;

import org.jspecify.annotations.Nullable;

/**
 * Settings of email confirmation, for OAuth providers other than smugmug.
 *
 * @param confirmEmail Whether a code is mailed, once for each account, to an address that
 * the provider does not prove. Unset, it is for Google if there is a sender.
 */
record EmailConfirmationProperties(@Nullable Boolean confirmEmail) {
}
