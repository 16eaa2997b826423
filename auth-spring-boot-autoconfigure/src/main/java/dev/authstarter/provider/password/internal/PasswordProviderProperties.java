package dev.authstarter.provider.password.internal;

import java.time.Duration;

import org.jspecify.annotations.Nullable;

/**
 * Settings of the provider of type password.
 *
 * @param ttl How long a code for a registration or reset works. Unset, it is 15 minutes.
 * @param registration Whether new accounts can be made. Unset, they can.
 * @param refuseCommon Whether the most common passwords are refused. Unset, they are.
 */
record PasswordProviderProperties(@Nullable Duration ttl, @Nullable Boolean registration,
		@Nullable Boolean refuseCommon) {
}
