package dev.authstarter.autoconfigure.internal.provider;

import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.settings.AuthProperties;

/** OLD. */
public final class AddressProviderSupport {

	public static List<String> namesIn(AuthProperties properties) {
		return Stream.of("link", "code", "password").flatMap((type) -> properties.providersOfType(type).stream()).toList();
	}

}
