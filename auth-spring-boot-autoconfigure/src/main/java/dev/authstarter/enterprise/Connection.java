package dev.authstarter.enterprise;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

import dev.authstarter.internal.LogText;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.remote.ProviderUrls;
import org.jspecify.annotations.Nullable;

import org.springframework.util.Assert;
import org.springframework.util.StringUtils;

/**
 * One customer's identity provider, and the email domains whose users sign in with it.
 *
 * <pre class="code">
 * Connection acme = Connection.withId("acme")
 *     .domains(List.of("acme.example"))
 *     .samlMetadata("https://idp.acme.example/metadata")
 *     .enforce(true)
 *     .build();
 * </pre>
 * <p>
 * Instances are immutable. To change a saved connection, pass the result of
 * {@link #toBuilder()} to {@link Connections#save}.
 */
public final class Connection {

	/** What a connection's id is prefixed with to give its provider's name. */
	public static final String PROVIDER_PREFIX = "org-";

	private static final Pattern ID = Pattern.compile("[a-z0-9][a-z0-9-]{0,39}");

	private final Builder values;

	private Connection(Builder values) {
		this.values = values;
	}

	/**
	 * Starts building a connection.
	 * @param id up to 40 lower-case letters, digits and {@code -}. It appears in URLs and
	 * in {@link dev.authstarter.signin.SignIn#tenant() SignIn.tenant()}
	 * @throws IllegalArgumentException if the id is invalid
	 */
	public static Builder withId(String id) {
		Assert.isTrue(isValidId(id),
				() -> "The connection id '%s' is invalid. Use up to 40 lower-case letters, digits and '-'"
					.formatted(LogText.of(id)));
		return new Builder(id);
	}

	/** Returns whether a connection can have this id. */
	public static boolean isValidId(String id) {
		return ID.matcher(id).matches();
	}

	/** Returns the id. */
	public String id() {
		return this.values.id;
	}

	/** Returns the name of the connection's provider, such as {@code org-acme}. */
	public String providerName() {
		return PROVIDER_PREFIX + id();
	}

	/** Returns the email domains, in lower-case ASCII. */
	public List<String> domains() {
		return this.values.domains;
	}

	/** Returns whether the connection is the only way for its users to sign in. */
	public boolean enforce() {
		return this.values.enforce;
	}

	/** Returns the normalised addresses that the connection does not manage. */
	public List<String> exempt() {
		return this.values.exempt;
	}

	/** Returns how long a sign-in lasts at most. */
	public Duration maxLifetime() {
		return this.values.maxLifetime;
	}

	/** Returns whether the identity provider's MFA replaces this application's. */
	public boolean trustMfa() {
		return this.values.trustMfa;
	}

	/** Returns the SAML metadata or its URL, or empty for OpenID Connect. */
	public Optional<String> samlMetadata() {
		return Optional.ofNullable(this.values.samlMetadata);
	}

	/** Returns the OpenID Connect settings, or empty for SAML. */
	public Optional<Oidc> oidc() {
		return Optional.ofNullable(this.values.oidc);
	}

	/** Returns the attributes or claims that replace the default ones. */
	public Claims claims() {
		return this.values.claims;
	}

	/** Returns whether SSRF protection is off for the identity provider's URLs. */
	public boolean allowPrivateNetwork() {
		return this.values.allowPrivateNetwork;
	}

	/**
	 * Returns whether a normalised address is in one of the domains, and is not exempt.
	 */
	public boolean manages(String address) {
		return domains().contains(address.substring(address.indexOf('@') + 1)) && !exempt().contains(address);
	}

	/** Returns a builder that is initialised with this connection's values. */
	public Builder toBuilder() {
		return this.values.copy();
	}

	@Override
	public String toString() {
		return "Connection[" + id() + "]";
	}

	/**
	 * An OpenID Connect client registration.
	 *
	 * @param issuer the issuer URL, from which the endpoints are discovered
	 * @param clientId the client id
	 * @param clientSecret the client secret, which is stored encrypted
	 * @param scopes the scopes besides {@code openid}; if empty, {@code email} and
	 * {@code profile}
	 */
	public record Oidc(String issuer, String clientId, String clientSecret, List<String> scopes) {

		/**
		 * Creates the settings.
		 * @throws IllegalArgumentException if the issuer is not a URL, or the client id
		 * or secret is blank
		 */
		public Oidc {
			issuer = ProviderUrls.base(issuer)
				.orElseThrow(() -> new IllegalArgumentException(
						"The OpenID Connect issuer must be a URL such as https://login.example.com"));
			Assert.hasText(clientId, "The OpenID Connect client id is missing");
			Assert.hasText(clientSecret, "The OpenID Connect client secret is missing");
			clientId = clientId.strip();
			clientSecret = clientSecret.strip();
			scopes = List.copyOf(scopes);
		}

		/** Creates the settings with the default scopes. */
		public Oidc(String issuer, String clientId, String clientSecret) {
			this(issuer, clientId, clientSecret, List.of());
		}

		@Override
		public String toString() {
			return "Oidc[issuer=" + this.issuer + ", clientId=" + this.clientId + "]";
		}

	}

	/**
	 * The names of the SAML attributes or OpenID Connect claims to read. A {@code null}
	 * or blank name keeps the default.
	 *
	 * @param subject the user's permanent id. For SAML it may be {@code NameID}
	 * @param email the email address, which is then trusted whatever
	 * {@code email_verified} says
	 * @param name the display name
	 * @param groups the groups
	 */
	public record Claims(@Nullable String subject, @Nullable String email, @Nullable String name,
			@Nullable String groups) {

		/** Keeps every default. */
		public static final Claims DEFAULT = new Claims(null, null, null, null);

		/** Creates the mapping. */
		public Claims {
			subject = textOrNull(subject);
			email = textOrNull(email);
			name = textOrNull(name);
			groups = textOrNull(groups);
		}

		private static @Nullable String textOrNull(@Nullable String value) {
			return StringUtils.hasText(value) ? value.strip() : null;
		}

	}

	/**
	 * Builds a {@link Connection}, which needs a domain and either SAML metadata or
	 * OpenID Connect settings. A method throws {@link IllegalArgumentException} for a bad
	 * value.
	 */
	public static final class Builder {

		private final String id;

		private List<String> domains = List.of();

		private boolean enforce;

		private List<String> exempt = List.of();

		private Duration maxLifetime = Duration.ofHours(24);

		private boolean trustMfa;

		private @Nullable String samlMetadata;

		private @Nullable Oidc oidc;

		private Claims claims = Claims.DEFAULT;

		private boolean allowPrivateNetwork;

		private Builder(String id) {
			this.id = id;
		}

		/**
		 * Sets the email domains. Subdomains must be listed separately. <strong>Verify
		 * that the customer owns each domain,</strong> because their identity provider
		 * can sign in as any address in it.
		 */
		public Builder domains(Collection<String> domains) {
			this.domains = normalise(domains, (domain) -> Address.domain(domain.strip()),
					"a domain such as example.com");
			return this;
		}

		/**
		 * Sets whether the connection's users must sign in with it. The default is false.
		 */
		public Builder enforce(boolean enforce) {
			this.enforce = enforce;
			return this;
		}

		/**
		 * Sets addresses that keep signing in by other methods, such as an emergency
		 * administrator's. The connection neither verifies nor deactivates them.
		 */
		public Builder exempt(Collection<String> addresses) {
			this.exempt = normalise(addresses, (address) -> Address.email(address.strip()).map(Address::value),
					"an email address");
			return this;
		}

		/**
		 * Sets how long sessions and refresh tokens last at most, counted from the
		 * identity provider's response. The default is 24 hours.
		 */
		public Builder maxLifetime(Duration maxLifetime) {
			Assert.isTrue(maxLifetime.toSeconds() >= 60 && maxLifetime.toDays() <= 3650,
					"The maximum lifetime must be between a minute and ten years");
			this.maxLifetime = maxLifetime;
			return this;
		}

		/**
		 * Sets whether users of this connection skip this application's MFA at sign-in,
		 * as with {@code auth.second-factor.skip-for}. The default is false.
		 */
		public Builder trustMfa(boolean trustMfa) {
			this.trustMfa = trustMfa;
			return this;
		}

		/**
		 * Makes this a SAML connection, which needs
		 * {@code auth-spring-boot-starter-saml}.
		 * @param metadata the identity provider's metadata as XML, or its https URL
		 */
		public Builder samlMetadata(String metadata) {
			Assert.hasText(metadata, "The SAML metadata is missing");
			this.samlMetadata = StringUtils.trimLeadingCharacter(metadata.strip(), '\uFEFF').strip();
			this.oidc = null;
			return this;
		}

		/** Makes this an OpenID Connect connection. */
		public Builder oidc(Oidc oidc) {
			this.oidc = oidc;
			this.samlMetadata = null;
			return this;
		}

		/** Sets the attributes or claims that replace the default ones. */
		public Builder claims(Claims claims) {
			this.claims = claims;
			return this;
		}

		/**
		 * Allows plain HTTP, and loopback and private IP addresses. This turns SSRF
		 * protection off, so use it only for an identity provider that you control.
		 */
		public Builder allowPrivateNetwork(boolean allowPrivateNetwork) {
			this.allowPrivateNetwork = allowPrivateNetwork;
			return this;
		}

		/** Creates the connection. */
		public Connection build() {
			Assert.notEmpty(this.domains, "A connection needs at least one domain");
			Assert.isTrue(this.samlMetadata != null || this.oidc != null,
					"A connection needs SAML metadata or OpenID Connect settings");
			this.exempt.forEach((address) -> Assert.isTrue(Address.ofNormalised(address).isIn(this.domains),
					() -> "The exempt address %s is not in the connection's domains".formatted(address)));
			return new Connection(copy());
		}

		private Builder copy() {
			Builder copy = new Builder(this.id);
			copy.domains = this.domains;
			copy.enforce = this.enforce;
			copy.exempt = this.exempt;
			copy.maxLifetime = this.maxLifetime;
			copy.trustMfa = this.trustMfa;
			copy.samlMetadata = this.samlMetadata;
			copy.oidc = this.oidc;
			copy.claims = this.claims;
			copy.allowPrivateNetwork = this.allowPrivateNetwork;
			return copy;
		}

		private static List<String> normalise(Collection<String> values, Function<String, Optional<String>> parser,
				String expected) {
			return values.stream()
				.map((value) -> parser.apply(value)
					.orElseThrow(() -> new IllegalArgumentException(
							"'%s' is not %s".formatted(LogText.of(value), expected))))
				.distinct()
				.toList();
		}

	}

}
