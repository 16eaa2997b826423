package dev.authstarter.signin.internal;

import java.util.Set;

/** The settings that every configured provider has. */
public record ProviderDescriptor(String name, String type, String displayName, boolean hidden,
		Set<String> emailDomains) {
}
