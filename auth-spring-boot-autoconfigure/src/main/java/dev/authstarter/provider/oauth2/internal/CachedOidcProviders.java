package dev.authstarter.provider.oauth2.internal;

import java.time.Clock;
import java.util.Collection;
import java.util.List;
import java.util.Set;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.authstarter.internal.remote.OutboundClientFactory;
import dev.authstarter.provider.oauth2.OidcProviders;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.ProviderDescriptor;
import dev.authstarter.signin.internal.remote.ClaimPaths;
import dev.authstarter.signin.internal.remote.ProviderHttp;
import dev.authstarter.signin.internal.remote.ProviderUrls;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/** Caches providers by their settings, so that each keeps its metadata and keys. */
public final class CachedOidcProviders implements OidcProviders {

	private final Cache<ServerSettings, Provider> providers = Caffeine.newBuilder().maximumSize(1000).build();

	private final Clock clock;

	private final OutboundClientFactory clients;

	public CachedOidcProviders(OutboundClientFactory clients, Clock clock) {
		this.clients = clients;
		this.clock = clock;
	}

	@Override
	public Builder named(String name) {
		return new DefaultBuilder(name);
	}

	private Provider create(ServerSettings settings) {
		OAuth2Registration registration = OAuth2Presets.openId(settings.name())
			.issuer(settings.issuer())
			.claims(ClaimPaths.OPENID.withEmail("email", "email_verified",
					settings.trustEmail() ? Boolean.TRUE : null));
		registration.clientId = settings.clientId();
		registration.secret = settings::secret;
		registration.idTokenOnly = settings.secret().isEmpty();
		if (settings.secretInForm()) {
			registration.authentication(OAuth2ClientAuthMethod.POST);
		}
		if (!settings.scopes().isEmpty()) {
			registration.scopes = settings.scopes();
		}
		return new OAuth2Provider(
				new ProviderDescriptor(settings.name(), "oidc", StringUtils.capitalize(settings.name()), false,
						settings.domains()),
				registration, new ProviderHttp(this.clients, ProviderHttp.DEFAULT_TIMEOUT, !settings.privateNetwork()),
				this.clock);
	}

	private record ServerSettings(String name, String issuer, String clientId, String secret, List<String> scopes,
			Set<String> domains, boolean trustEmail, boolean privateNetwork, boolean secretInForm) {

		@Override
		public String toString() {
			return "ServerSettings[" + this.name + "]";
		}

	}

	private final class DefaultBuilder implements Builder {

		private final String name;

		private String issuer = "";

		private String clientId = "";

		private String secret = "";

		private List<String> scopes = List.of();

		private Set<String> domains = Set.of();

		private boolean secretInForm;

		private boolean trustEmail;

		private boolean privateNetwork;

		DefaultBuilder(String name) {
			this.name = name;
		}

		@Override
		public Builder issuer(String issuer) {
			this.issuer = stripped(issuer);
			return this;
		}

		@Override
		public Builder clientId(String clientId) {
			this.clientId = stripped(clientId);
			return this;
		}

		@Override
		public Builder clientSecret(@Nullable String clientSecret) {
			this.secret = stripped(clientSecret);
			return this;
		}

		@Override
		public Builder clientSecretPost() {
			this.secretInForm = true;
			return this;
		}

		@Override
		public Builder scopes(Collection<String> scopes) {
			this.scopes = ScopeParser.split(scopes);
			return this;
		}

		@Override
		public Builder emailDomains(Collection<String> domains) {
			this.domains = Set.copyOf(domains);
			return this;
		}

		@Override
		public Builder trustEmail() {
			this.trustEmail = true;
			return this;
		}

		@Override
		public Builder allowPrivateNetwork() {
			this.privateNetwork = true;
			return this;
		}

		@Override
		public Provider build() {
			String url = ProviderUrls.base(this.issuer)
				.orElseThrow(() -> ProviderHttp
					.failure("The issuer of '%s' is no URL such as https://sso.example.com".formatted(this.name)));
			if (this.clientId.isEmpty()) {
				throw ProviderHttp.failure("Provider '%s' has no client id".formatted(this.name));
			}
			return CachedOidcProviders.this.providers.get(new ServerSettings(this.name, url, this.clientId, this.secret,
					this.scopes, this.domains, this.trustEmail, this.privateNetwork, this.secretInForm),
					CachedOidcProviders.this::create);
		}

		private static String stripped(@Nullable String value) {
			return (value != null) ? value.strip() : "";
		}

	}

}
