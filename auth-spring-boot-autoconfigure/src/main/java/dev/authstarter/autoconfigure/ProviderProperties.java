package dev.authstarter.autoconfigure;

import java.time.Duration;
import java.util.List;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.Assert;

/**
 * The settings under {@code auth.providers.<name>}.
 *
 * @param type Kind of provider. Unset, it is the name.
 * @param enabled Whether the provider is on.
 * @param displayName Name that people see.
 * @param hidden Whether the chooser leaves it out.
 * @param emailDomains The only domains whose addresses it can prove.
 * @param mode For link and code, email or phone.
 * @param ttl How long a link or code works. Unset, it is 15 minutes.
 * @param region Country of phone numbers that are typed without a country code, such as
 * GB.
 * @param registration For password, whether new accounts can be made. Unset, they can.
 */
public record ProviderProperties(@Nullable String type, @DefaultValue("true") boolean enabled,
		@Nullable String displayName, @DefaultValue("false") boolean hidden, @DefaultValue List<String> emailDomains,
		@Nullable String mode, @Nullable Duration ttl, @Nullable String region, @Nullable Boolean registration) {

	/** Lets a name with nothing under it, such as {@code link:}, mean the defaults. */
	public static ProviderProperties of(String nothing) {
		Assert.isTrue(nothing.isBlank(), "a provider takes settings such as 'type' below its name, not a value");
		return new Binder().bindOrCreate("provider", ProviderProperties.class);
	}

	@Override
	public String toString() {
		return "ProviderProperties[type=" + this.type + "]";
	}

}
