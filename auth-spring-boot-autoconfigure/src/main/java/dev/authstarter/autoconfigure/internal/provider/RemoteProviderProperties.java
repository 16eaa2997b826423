package dev.authstarter.autoconfigure.internal.provider;

import java.time.Duration;
import java.util.Map;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Settings of all OAuth 1.0a, OAuth 2 and OpenID Connect providers.
 *
 * @param clientId Id that the provider gave this application; in OAuth 1.0a, the consumer
 * key.
 * @param clientSecret Secret that the provider gave this application.
 * @param optional Whether the provider is left out, instead of stopping start-up, while
 * its client-id is missing, blank or an unset variable.
 * @param authorizationUri URL that the browser is sent to.
 * @param tokenUri URL that gives the access token.
 * @param userInfoUri URL of the profile.
 * @param parameters Further parameters of the authorization URL.
 * @param claims Where the profile keeps each part of the identity.
 * @param trustEmail Whether an address counts as proven although the provider has no flag
 * for it. False proves none at all.
 * @param timeout Longest time for one call to the provider. Unset, it is 10 seconds.
 */
public record RemoteProviderProperties(@Nullable String clientId, @Nullable String clientSecret,
		@Nullable Boolean optional, @Nullable String authorizationUri, @Nullable String tokenUri,
		@Nullable String userInfoUri, @DefaultValue Map<String, String> parameters, @Nullable Claims claims,
		@Nullable Boolean trustEmail, @Nullable Duration timeout) {

	@Override
	public String toString() {
		return "RemoteProviderProperties[clientId=" + this.clientId + "]";
	}

	/**
	 * Paths into a profile, such as data[0].id.
	 *
	 * @param subject Path of the user's stable id.
	 * @param email Path of the address.
	 * @param emailVerified Path of the flag that says the address is proven.
	 * @param name Path of the name.
	 * @param picture Path of the picture's URL.
	 */
	public record Claims(@Nullable String subject, @Nullable String email, @Nullable String emailVerified,
			@Nullable String name, @Nullable String picture) {
	}

}
