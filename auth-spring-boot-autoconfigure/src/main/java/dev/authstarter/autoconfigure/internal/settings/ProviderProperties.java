package dev.authstarter.autoconfigure.internal.settings;

import java.util.List;
import java.util.Locale;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.StringUtils;

/**
 * Settings of every provider, under {@code auth.providers.<name>}.
 *
 * @param type Kind of provider. Unset, it is the name.
 * @param enabled Whether the provider is on.
 * @param displayName Name that people see.
 * @param hidden Whether the chooser leaves it out.
 * @param emailDomains The only domains whose addresses it can prove.
 */
public record ProviderProperties(@Nullable String type, @DefaultValue("true") boolean enabled,
		@Nullable String displayName, @DefaultValue("false") boolean hidden, @DefaultValue List<String> emailDomains) {

	public String typeOr(String name) {
		return (StringUtils.hasText(this.type) ? this.type.strip() : name).toLowerCase(Locale.ROOT);
	}

}
