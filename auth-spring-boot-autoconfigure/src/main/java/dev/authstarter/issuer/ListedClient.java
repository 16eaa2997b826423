package dev.authstarter.issuer;

import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Origin;
import org.jspecify.annotations.Nullable;

import org.springframework.util.Assert;

/**
 * Return one from a {@link ClientResolver} for a client that is kept elsewhere than under
 * {@code auth.issuer.clients}:
 *
 * <pre>
 * ListedClient.withId("shop").redirectUris(List.of("https://shop.example.com/auth/callback")).build()
 * </pre>
 */
public final class ListedClient {

	private static final Set<String> DEFAULT_GRANTS = Set.of("authorization_code", "refresh_token", "implicit");

	private static final String DEVICE_GRANT = "device_code";

	private static final Set<String> OPT_IN_GRANTS = Set.of("client_credentials", DEVICE_GRANT);

	private final String id;

	private final List<String> redirectUris;

	private final String name;

	private final boolean consent;

	private final Set<String> scopes;

	private final Set<String> audiences;

	private final @Nullable Predicate<String> secretCheck;

	private final @Nullable String jwkSetUri;

	private final Set<String> grants;

	private final boolean scopedClaims;

	private final List<String> postLogoutRedirectUris;

	private final @Nullable String backchannelLogoutUri;

	private ListedClient(Builder builder) {
		this.id = builder.id;
		this.name = builder.name;
		this.consent = builder.consent;
		this.redirectUris = builder.redirectUris;
		this.scopes = builder.scopes;
		this.audiences = builder.audiences;
		this.secretCheck = builder.secretCheck;
		this.jwkSetUri = builder.jwkSetUri;
		this.grants = builder.grants;
		this.scopedClaims = builder.scopedClaims;
		this.postLogoutRedirectUris = builder.postLogoutRedirectUris;
		this.backchannelLogoutUri = builder.backchannelLogoutUri;
	}

	/** Starts a public client with no redirect URIs, scopes or audiences. */
	public static Builder withId(String id) {
		Assert.hasText(id, "A client needs an id");
		return new Builder(id);
	}

	/** The {@code client_id}. */
	public String id() {
		return this.id;
	}

	/** The name on the consent page; by default its id. */
	public String name() {
		return this.name;
	}

	/**
	 * Whether it is a third party, which needs the user's consent and gets tokens for one
	 * resource only.
	 */
	public boolean needsConsent() {
		return this.consent;
	}

	/** Its redirect URIs. */
	public List<String> redirectUris() {
		return this.redirectUris;
	}

	/** The scopes that it may request, beyond those of OpenID Connect. */
	public Set<String> scopes() {
		return this.scopes;
	}

	/** The audiences that it may request. */
	public Set<String> audiences() {
		return this.audiences;
	}

	/** Whether it has a client secret. */
	public boolean hasSecret() {
		return this.secretCheck != null;
	}

	/** Whether it has a client secret that matches this value. */
	public boolean acceptsSecret(String given) {
		return this.secretCheck != null && this.secretCheck.test(given);
	}

	/** The URL of the keys with which it authenticates by {@code private_key_jwt}. */
	public Optional<String> jwkSetUri() {
		return Optional.ofNullable(this.jwkSetUri);
	}

	/** The grant types that it may use, as far as the issuer's other rules allow. */
	public Set<String> grants() {
		return this.grants;
	}

	/**
	 * Whether {@code /userinfo} and its ID token give it OpenID's standard claims by
	 * scope, and not the record.
	 */
	public boolean hasScopedClaims() {
		return this.scopedClaims;
	}

	/** Its redirect URIs for RP-initiated logout. */
	public List<String> postLogoutRedirectUris() {
		return this.postLogoutRedirectUris;
	}

	/** Its back-channel logout endpoint. */
	public Optional<String> backchannelLogoutUri() {
		return Optional.ofNullable(this.backchannelLogoutUri);
	}

	@Override
	public String toString() {
		return "ListedClient[" + this.id + "]";
	}

	/** Builds a {@link ListedClient}. */
	public static final class Builder {

		private final String id;

		private List<String> redirectUris = List.of();

		private Set<String> scopes = Set.of();

		private Set<String> audiences = Set.of();

		private @Nullable Predicate<String> secretCheck;

		private @Nullable String jwkSetUri;

		private Set<String> grants = DEFAULT_GRANTS;

		private boolean scopedClaims;

		private boolean consent;

		private String name;

		private List<String> postLogoutRedirectUris = List.of();

		private @Nullable String backchannelLogoutUri;

		private Builder(String id) {
			this.id = id;
			this.name = id;
		}

		/** Sets the name on the consent page. */
		public Builder name(String name) {
			Assert.hasText(name, "A client's name must not be blank");
			this.name = name;
			return this;
		}

		/**
		 * Makes it a third party. The issuer must have {@code auth.resources}. A third
		 * party gets no logout tokens, and never the {@code implicit} grant.
		 */
		public Builder consent(boolean consent) {
			this.consent = consent;
			return this;
		}

		/**
		 * Sets its redirect URIs. Each must match exactly, except for the port on
		 * loopback.
		 */
		public Builder redirectUris(Collection<String> redirectUris) {
			this.redirectUris = List.copyOf(redirectUris);
			return this;
		}

		/** Sets the scopes that it may request, beyond those of OpenID Connect. */
		public Builder scopes(Collection<String> scopes) {
			this.scopes = Set.copyOf(scopes);
			return this;
		}

		/** Sets the audiences that it may request. */
		public Builder audiences(Collection<String> audiences) {
			this.audiences = Set.copyOf(audiences);
			return this;
		}

		/**
		 * Gives it a secret. A deployed issuer refuses one of fewer than 32 characters.
		 */
		public Builder secret(String secret) {
			Assert.hasText(secret, "A client's secret must not be blank");
			return secretMatching((given) -> Bytes.constantTimeEquals(secret, given));
		}

		/**
		 * Gives it a secret that you check yourself, for example against a stored hash. A
		 * deployed issuer refuses one of fewer than 32 characters.
		 */
		public Builder secretMatching(Predicate<String> check) {
			this.secretCheck = Objects.requireNonNull(check, "check");
			return this;
		}

		/**
		 * Lets it authenticate by {@code private_key_jwt}, with a key that is published
		 * at this URL.
		 * @throws IllegalArgumentException unless it is an http or https URL
		 */
		public Builder jwkSetUri(String jwkSetUri) {
			this.jwkSetUri = webUrl(jwkSetUri);
			return this;
		}

		/**
		 * Sets its grant types to some of {@code authorization_code}, {@code
		 * refresh_token}, {@code implicit}, {@code client_credentials}, {@code
		 * device_code} and the URIs of extension grants. Unless set, it has the first
		 * three. {@code device_code} works only if a client under {@code
		 * auth.issuer.clients} has it too.
		 * @throws IllegalArgumentException for any other name
		 */
		public Builder grants(Collection<String> grants) {
			List<String> names = grants.stream()
				.map((grant) -> grant.equals("urn:ietf:params:oauth:grant-type:device_code") ? DEVICE_GRANT : grant)
				.toList();
			names.forEach((grant) -> Assert.isTrue(
					DEFAULT_GRANTS.contains(grant) || OPT_IN_GRANTS.contains(grant) || grant.contains(":"),
					() -> "No grant type is named " + grant));
			this.grants = Set.copyOf(names);
			return this;
		}

		/**
		 * Gives it OpenID's standard claims by scope, at {@code /userinfo} and in its ID
		 * token, and not the record.
		 */
		public Builder scopedClaims(boolean scopedClaims) {
			this.scopedClaims = scopedClaims;
			return this;
		}

		/** Sets its redirect URIs for RP-initiated logout, which needs single sign-on. */
		public Builder postLogoutRedirectUris(Collection<String> uris) {
			this.postLogoutRedirectUris = List.copyOf(uris);
			return this;
		}

		/**
		 * Sets its back-channel logout endpoint, which needs single sign-on.
		 * @throws IllegalArgumentException unless it is an http or https URL
		 */
		public Builder backchannelLogoutUri(String uri) {
			this.backchannelLogoutUri = webUrl(uri);
			return this;
		}

		private static String webUrl(String url) {
			Assert.isTrue(Origin.of(url).isPresent(), () -> "'" + url + "' is no http or https URL");
			return url;
		}

		/** Creates the client. */
		public ListedClient build() {
			return new ListedClient(this);
		}

	}

}
