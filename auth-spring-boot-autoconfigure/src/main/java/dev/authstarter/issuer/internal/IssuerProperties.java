package dev.authstarter.issuer.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import dev.authstarter.autoconfigure.internal.check.StartupProblem;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.autoconfigure.internal.settings.SettingsHint;
import dev.authstarter.internal.Origin;
import dev.authstarter.issuer.ListedClient;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.StringUtils;

/**
 * The settings under {@code auth.issuer}.
 *
 * @param enabled Whether the application is also an OAuth 2 and OpenID Connect server.
 * @param clients Listed clients, by id.
 * @param allowUnregisteredClients Whether a client id that is not listed may sign people
 * in, returning to any page of this site or of auth.allowed-origins. Unset, only while
 * the application is not deployed.
 * @param requirePkce Whether a client with no secret must use PKCE.
 * @param implicit Whether response_type=token is accepted.
 * @param singleSignOn Whether a browser's sign-in is remembered for every listed client,
 * and one sign-out ends them all.
 */
@ConfigurationProperties("auth.issuer")
@SettingsHint(
		ifScalar = "To be an issuer, set auth.issuer.enabled: true. To trust one elsewhere, set auth.client.issuer to its URL.")
public record IssuerProperties(@DefaultValue("false") boolean enabled, @DefaultValue Ttl ttl,
		@DefaultValue Map<String, Client> clients, @Nullable Boolean allowUnregisteredClients,
		@DefaultValue("true") boolean requirePkce, @DefaultValue("false") boolean implicit,
		@DefaultValue("false") boolean singleSignOn) {

	private static final List<String> GRANTS = List.of("authorization_code", "refresh_token", "client_credentials",
			"implicit", "device_code");

	private static final Duration DEFAULT_MAX_LIFETIME = Duration.ofDays(365);

	private static final Duration DEFAULT_THIRD_PARTY_REUSE = Duration.ofHours(1);

	/** The validated lifetimes and switches. */
	IssuerSettings settings() {
		Duration reuse = window(this.ttl.reuse(), "auth.issuer.ttl.reuse");
		Duration max = this.ttl.maxLifetime();
		Settings.atLeastOneSecond(this.ttl.singleSignOn(), "auth.issuer.ttl.single-sign-on");
		return new IssuerSettings(Settings.atLeastOneSecond(this.ttl.access(), "auth.issuer.ttl.access"),
				Settings.atLeastOneSecond(this.ttl.refresh(), "auth.issuer.ttl.refresh"), reuse, thirdPartyReuse(reuse),
				(max != null) ? Settings.atLeastOneSecond(max, "auth.issuer.ttl.max-lifetime") : DEFAULT_MAX_LIFETIME,
				max != null, this.requirePkce, this.implicit, this.singleSignOn);
	}

	private Duration thirdPartyReuse(Duration reuse) {
		Duration configured = this.ttl.thirdPartyReuse();
		if (configured != null) {
			return window(configured, "auth.issuer.ttl.third-party-reuse");
		}
		return reuse.isZero() ? reuse : Collections.max(List.of(reuse, DEFAULT_THIRD_PARTY_REUSE));
	}

	private static Duration window(Duration value, String property) {
		return value.isZero() ? value : Settings.atLeastOneSecond(value, property);
	}

	/** Stops start-up if a client names a grant type that nothing handles. */
	void requireKnownGrants(List<TokenGrantHandler> handlers) {
		List<String> handled = handlers.stream().map((handler) -> handler.type().getValue()).toList();
		this.clients.forEach((id, client) -> {
			for (String grant : Objects.requireNonNullElse(client.grants(), List.<String>of())) {
				Settings.require(GRANTS.contains(grant) || handled.contains(grantType(grant)),
						"auth.issuer.clients.%s.grants has '%s', which is no grant type here.".formatted(id, grant),
						"Choose among " + String.join(", ", GRANTS) + ".");
			}
		});
	}

	/** Expands the short name of an extension grant, such as {@code token_exchange}. */
	private static String grantType(String name) {
		return (GRANTS.contains(name) || name.contains(":")) ? name
				: "urn:ietf:params:oauth:grant-type:" + name.replace('_', '-');
	}

	List<StartupProblem> shortSecrets() {
		List<StartupProblem> problems = new ArrayList<>();
		this.clients.forEach((id, client) -> {
			if (client.secret() != null && client.secret().length() < ClientAuthenticator.MIN_SECRET_LENGTH) {
				String setting = "auth.issuer.clients.%s.secret".formatted(id);
				String variable = id.toUpperCase(Locale.ROOT).replaceAll("\\W", "_") + "_SECRET";
				problems.add(StartupProblem
					.of("%s is shorter than %d characters, so it could be guessed.".formatted(setting,
							ClientAuthenticator.MIN_SECRET_LENGTH),
							"Make one with 'openssl rand -hex 32', and give it to the client too.")
					.withSetting(setting, "${" + variable + "}"));
			}
		});
		return problems;
	}

	List<ListedClient> listedClients() {
		return this.clients.entrySet()
			.stream()
			.map((entry) -> entry.getValue().listed(entry.getKey(), this.singleSignOn, this.implicit))
			.toList();
	}

	/**
	 * The lifetimes of a client's tokens.
	 *
	 * @param access How long an access token lasts.
	 * @param refresh How long a refresh token lasts if it is not used.
	 * @param reuse How long a spent refresh token still gives the same successor. Shown
	 * later, it revokes the session.
	 * @param thirdPartyReuse The same for a third party, whose processes often share one
	 * refresh token. Unset, it is an hour, or ttl.reuse if that is longer or zero.
	 * @param maxLifetime Age at which a client's session ends, however often it was
	 * refreshed. Unset, it is 365 days.
	 * @param singleSignOn How long a sign-in is remembered, counted from when the person
	 * proved who they are.
	 */
	public record Ttl(@DefaultValue("1h") Duration access, @DefaultValue("365d") Duration refresh,
			@DefaultValue("60s") Duration reuse, @Nullable Duration thirdPartyReuse, @Nullable Duration maxLifetime,
			@DefaultValue("14d") Duration singleSignOn) {
	}

	/**
	 * One listed client.
	 *
	 * @param redirectUris Exact URIs that the client may return to. On loopback, any port
	 * matches.
	 * @param secret Secret that the client must send, of at least 32 characters when
	 * deployed. With neither this nor jwk-set-uri, it is a public client.
	 * @param scopes Scopes that the client may ask for, beyond OpenID's own.
	 * @param audiences Audiences that the client may ask for.
	 * @param jwkSetUri URL of the client's public keys, with which it proves itself by
	 * private_key_jwt.
	 * @param grants Grant types that the client may use: authorization_code,
	 * refresh_token, implicit, client_credentials, device_code. Unset, the first three.
	 * @param claims What /userinfo and the ID token give the client: the whole record, or
	 * OpenID's standard claims by scope.
	 * @param postLogoutRedirectUris Exact URIs that the client may return to after
	 * signing out. Needs single-sign-on.
	 * @param backchannelLogoutUri URL where the client is told that one of its sessions
	 * has ended. Needs single-sign-on.
	 * @param consent Whether the client is a third party: the person is asked first, and
	 * its tokens count at one of auth.resources only.
	 * @param name What the client is called when the person is asked. Unset, it is the
	 * id.
	 */
	@SettingsHint(ifEmpty = "Give it redirect-uris or a secret.")
	public record Client(@DefaultValue List<String> redirectUris, @Nullable String secret,
			@DefaultValue List<String> scopes, @DefaultValue List<String> audiences, @Nullable String jwkSetUri,
			@Nullable List<String> grants, @DefaultValue("record") Claims claims,
			@DefaultValue List<String> postLogoutRedirectUris, @Nullable String backchannelLogoutUri,
			@DefaultValue("false") boolean consent, @Nullable String name) {

		/**
		 * Such a grant, like {@code device_code}, may need no redirect URI and no secret.
		 */
		private boolean hasExtensionGrant() {
			return this.grants != null && this.grants.stream()
				.anyMatch((grant) -> grant.equals("device_code") || grantType(grant).contains(":"));
		}

		ListedClient listed(String id, boolean singleSignOn, boolean implicit) {
			String property = "auth.issuer.clients." + id;
			requireExact(this.redirectUris, property + ".redirect-uris");
			requireExact(this.postLogoutRedirectUris, property + ".post-logout-redirect-uris");
			Settings.require(
					singleSignOn || (this.postLogoutRedirectUris.isEmpty() && this.backchannelLogoutUri == null),
					property + " has post-logout-redirect-uris or a backchannel-logout-uri, which need single sign-on.",
					"Set auth.issuer.single-sign-on to true, or remove them.");
			Settings.require(this.secret == null || !this.secret.isBlank(), property + ".secret is blank.",
					"Set it, or remove it to make this a public client.");
			Settings.require(
					this.secret != null || this.jwkSetUri != null || !this.redirectUris.isEmpty()
							|| hasExtensionGrant(),
					property + " has neither redirect-uris nor a secret, so it could do nothing.",
					"Add redirect-uris for a client that signs people in, or a secret for a machine.");
			ListedClient.Builder client = ListedClient.withId(id)
				.redirectUris(this.redirectUris)
				.scopes(Settings.words(this.scopes, property + ".scopes"))
				.audiences(Settings.words(this.audiences, property + ".audiences"))
				.scopedClaims(this.claims == Claims.SCOPED)
				.consent(this.consent)
				.postLogoutRedirectUris(this.postLogoutRedirectUris);
			webUrl(this.jwkSetUri, property + ".jwk-set-uri").ifPresent(client::jwkSetUri);
			webUrl(this.backchannelLogoutUri, property + ".backchannel-logout-uri")
				.ifPresent(client::backchannelLogoutUri);
			Settings.require(!this.consent || this.backchannelLogoutUri == null,
					property + " has consent and a backchannel-logout-uri, but a third party is not told of sign-outs.",
					"Remove one of them.");
			if (StringUtils.hasText(this.name)) {
				client.name(this.name);
			}
			if (this.grants != null) {
				client.grants(this.grants.stream().map(IssuerProperties::grantType).toList());
				requireUsable(this.grants, implicit, property + ".grants");
			}
			return ((this.secret != null) ? client.secret(this.secret) : client).build();
		}

		private void requireUsable(List<String> named, boolean implicit, String property) {
			Settings.require(!named.contains("client_credentials") || this.secret != null || this.jwkSetUri != null,
					property + " has client_credentials, but the client has neither a secret nor a jwk-set-uri.",
					"Give it one of them, or remove that grant.");
			Settings.require(implicit || !named.equals(List.of("implicit")),
					property + " has only implicit, but auth.issuer.implicit is off.",
					"Use authorization_code, or set auth.issuer.implicit to true.");
		}

		private static void requireExact(List<String> uris, String property) {
			for (String uri : uris) {
				Settings.require(!uri.contains("*") && RedirectUris.parse(uri).isPresent(),
						"%s has '%s', which is no exact redirect URI.".formatted(property, uri),
						"Give whole URIs with no wildcard or fragment, such as https://app.example.com/auth/callback or com.example.app:/callback.");
			}
		}

		private static Optional<String> webUrl(@Nullable String url, String property) {
			Settings.require(url == null || Origin.of(url).isPresent(),
					"%s is '%s', which is no http or https URL.".formatted(property, url),
					"Give the whole URL, as this server can reach it.");
			return Optional.ofNullable(url);
		}

		@Override
		public String toString() {
			return "Client[redirectUris=" + this.redirectUris + "]";
		}
	}

	/** What {@code /userinfo} gives a client. */
	public enum Claims {

		/** The whole record, whatever the scopes. */
		RECORD,

		/** OpenID's standard claims, by scope. */
		SCOPED

	}

}
