package dev.authstarter.autoconfigure.internal.provider;

import java.time.Duration;
import java.util.List;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Settings of providers of type link and code.
 *
 * @param mode Kind of address, email or phone. Unset, it is email.
 * @param ttl How long a link or code works. Unset, it is 15 minutes.
 * @param region Country of phone numbers that are typed without a country code, such as
 * GB.
 * @param countries With mode phone, the only countries whose numbers are texted, such as
 * GB and IE. It is required there.
 */
public record AddressProviderProperties(@Nullable String mode, @Nullable Duration ttl, @Nullable String region,
		@DefaultValue List<String> countries) {
}
