package dev.authstarter.provider.oauth1.internal;

import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.provider.ProviderFactory;
import dev.authstarter.autoconfigure.internal.provider.RemoteProviderSettings;
import dev.authstarter.autoconfigure.internal.settings.ProviderProperties;
import dev.authstarter.provider.emailconfirmation.internal.EmailConfirmationPostProcessor;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.remote.ClaimPaths;
import org.jspecify.annotations.Nullable;

import org.springframework.core.env.Environment;

/** Makes the OAuth 1.0a providers. */
public final class OAuth1ProviderFactory implements ProviderFactory {

	public static final Set<String> TYPES = Set.of("oauth1", "smugmug");

	private final Environment environment;

	private final Clock clock;

	private final EmailConfirmationPostProcessor confirmation;

	public OAuth1ProviderFactory(Environment environment, Clock clock, EmailConfirmationPostProcessor confirmation) {
		this.environment = environment;
		this.clock = clock;
		this.confirmation = confirmation;
	}

	@Override
	public Set<String> types() {
		return TYPES;
	}

	@Override
	public Provider create(ProviderEntry entry) {
		boolean smugMug = entry.type().equals("smugmug");
		entry.allowOnly(
				Stream
					.concat(RemoteProviderSettings.SHARED.stream(),
							smugMug ? Stream.of("request-token-uri", "access", "permissions")
									: Stream.of("request-token-uri", EmailConfirmationPostProcessor.SETTING))
					.toList());
		RemoteProviderSettings settings = new RemoteProviderSettings(entry, this.environment);
		OAuth1Signer consumer = new OAuth1Signer(settings.clientId(),
				settings.required("client-secret", settings.clientSecret()));
		OAuth1Server server = server(settings, smugMug ? Optional.of(OAuth1Server.SMUGMUG) : Optional.empty());
		Provider provider = new OAuth1Provider(entry.brandLabel(smugMug ? "SmugMug" : ""), server, consumer,
				settings.http(this.clock), this.clock);
		return this.confirmation.apply(entry, provider, server.claims(), false);
	}

	private static OAuth1Server server(RemoteProviderSettings settings, Optional<OAuth1Server> preset) {
		ProviderProperties values = settings.values();
		Map<String, String> parameters = new TreeMap<>(preset.map(OAuth1Server::parameters).orElse(Map.of()));
		parameters.putAll(settings.parameters(Set.of("oauth_token", "oauth_callback")));
		settings.choice("access", values.access(), "Public", "Full")
			.ifPresent((access) -> parameters.put("Access", access));
		settings.choice("permissions", values.permissions(), "Read", "Add", "Modify")
			.ifPresent((permissions) -> parameters.put("Permissions", permissions));
		return new OAuth1Server(
				url(settings, "request-token-uri", values.requestTokenUri(), preset.map(OAuth1Server::requestTokenUrl)),
				url(settings, "authorization-uri", values.authorizationUri(),
						preset.map(OAuth1Server::authorizationUrl)),
				url(settings, "token-uri", values.tokenUri(), preset.map(OAuth1Server::accessTokenUrl)),
				settings.url("user-info-uri", values.userInfoUri())
					.or(() -> preset.map(OAuth1Server::userInfoUrl))
					.orElse(null),
				parameters, settings.claims(preset.map(OAuth1Server::claims).orElse(ClaimPaths.COMMON)));
	}

	private static String url(RemoteProviderSettings settings, String setting, @Nullable String value,
			Optional<String> preset) {
		return settings.required(setting, settings.url(setting, value).or(() -> preset));
	}

}
