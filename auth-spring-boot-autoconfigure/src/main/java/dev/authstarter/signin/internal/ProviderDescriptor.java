package dev.authstarter.signin.internal;

import java.util.Set;

/** What every provider from the settings has, whatever its type. */
public record ProviderDescriptor(String name, String type, String displayName, boolean hidden,
		Set<String> emailDomains) {
}
