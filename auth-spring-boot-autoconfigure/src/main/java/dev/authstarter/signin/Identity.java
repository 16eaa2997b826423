package dev.authstarter.signin;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

import org.springframework.util.Assert;
import org.springframework.util.StringUtils;

/**
 * The user whom a {@link Provider} has authenticated.
 * <p>
 * Look accounts up by {@link #provider()} and {@link #subject()} together, or by the
 * verified {@link #email()}. Never look them up by {@link #claims()}, which are
 * unverified.
 * <p>
 * A custom provider, or a unit test of a {@link SignInHandler}, creates an identity with
 * the builder:
 *
 * <pre class="code">
 * Identity identity = Identity.withSubject("42")
 *     .provenEmail("ada&#64;example.com")
 *     .name("Ada Lovelace")
 *     .build();
 * </pre>
 */
public final class Identity {

	private final Builder values;

	private Identity(Builder values) {
		this.values = values;
	}

	/**
	 * Starts building an identity.
	 * @param subject the user's permanent id at the provider
	 * @throws IllegalArgumentException if the subject is blank
	 */
	public static Builder withSubject(String subject) {
		Assert.hasText(subject, "The subject of an identity must not be blank");
		return new Builder(subject);
	}

	/**
	 * Returns the name of the provider that authenticated the user. After a
	 * {@linkplain Outcome#handTo hand-off}, this is the provider that finished the flow.
	 * A provider cannot claim another provider's name.
	 */
	@JsonProperty
	public String provider() {
		return this.values.provider;
	}

	/**
	 * Returns the user's permanent id at the provider. It is unique only within that
	 * provider, and is not the session's subject. For magic links, one-time codes and
	 * passwords, it is the normalised email address or phone number.
	 */
	@JsonProperty
	public String subject() {
		return this.values.subject;
	}

	/**
	 * Returns the normalised email address if it is verified, and otherwise empty. An
	 * unverified address is available only in {@link #claims()}.
	 * @see Provider#emailDomains()
	 */
	@JsonProperty
	public Optional<String> email() {
		return Optional.ofNullable(this.values.email);
	}

	/**
	 * Returns the phone number in E.164 format if it is verified, and otherwise empty.
	 */
	@JsonProperty
	public Optional<String> phone() {
		return Optional.ofNullable(this.values.phone);
	}

	/** Returns the user's display name at the provider. It is user input. */
	@JsonProperty
	public Optional<String> name() {
		return Optional.ofNullable(this.values.name);
	}

	/** Returns the URL of the user's profile picture. */
	@JsonProperty
	public Optional<String> picture() {
		return Optional.ofNullable(this.values.picture);
	}

	/**
	 * Returns the provider's raw claims, such as those of an ID token or a profile
	 * response. The starter does not verify their content.
	 * <p>
	 * When the starter has to store the identity, as for a pending sign-in, a passkey or
	 * single sign-on, it keeps the claims only if they fit in 8,192 characters of JSON.
	 * Otherwise it logs a warning, and the stored identity has no claims.
	 */
	@JsonProperty
	public Map<String, Object> claims() {
		return this.values.claims;
	}

	/**
	 * Returns the tokens for calling the provider's API. All of them are empty for a
	 * provider that issues none, after a passkey sign-in, and with single sign-on.
	 */
	public ProviderTokens tokens() {
		return this.values.tokens;
	}

	/** Returns a builder that is initialised with this identity's values. */
	public Builder toBuilder() {
		return this.values.copy();
	}

	@Override
	public String toString() {
		return "Identity[provider=" + provider() + ", subject=" + subject() + "]";
	}

	/**
	 * Builds an {@link Identity}. A value that is {@code null} or blank is treated as
	 * absent.
	 */
	public static final class Builder {

		private final String subject;

		private String provider = "";

		private @Nullable String email;

		private @Nullable String phone;

		private @Nullable String name;

		private @Nullable String picture;

		private Map<String, Object> claims = Map.of();

		private ProviderTokens tokens = ProviderTokens.builder().build();

		private Builder(String subject) {
			this.subject = subject;
		}

		/**
		 * Sets the provider's name, for {@link SignIns#complete} and for tests. In an
		 * identity that a {@link Provider} returns, the starter overwrites it.
		 */
		public Builder provider(String provider) {
			this.provider = provider;
			return this;
		}

		/**
		 * Sets the verified email address. <strong>Pass only an address that the user is
		 * known to own</strong>, because applications look accounts up by it. The starter
		 * normalises the address, and drops it if it is malformed or outside
		 * {@link Provider#emailDomains()}.
		 */
		public Builder provenEmail(@Nullable String email) {
			this.email = textOrNull(email);
			return this;
		}

		/**
		 * Sets the verified phone number, which must include its country code. The
		 * starter converts it to E.164, and drops it if it is malformed or if the
		 * provider comes from a {@link ProviderResolver}.
		 */
		public Builder provenPhone(@Nullable String phone) {
			this.phone = textOrNull(phone);
			return this;
		}

		/** Sets the user's display name. */
		public Builder name(@Nullable String name) {
			this.name = textOrNull(name);
			return this;
		}

		/** Sets the URL of the user's profile picture. */
		public Builder picture(@Nullable String picture) {
			this.picture = textOrNull(picture);
			return this;
		}

		/**
		 * Sets the provider's raw claims. Entries whose value is {@code null} are
		 * dropped.
		 */
		public Builder claims(Map<String, ?> claims) {
			Map<String, Object> copy = new LinkedHashMap<>(claims);
			copy.values().removeIf(Objects::isNull);
			this.claims = Collections.unmodifiableMap(copy);
			return this;
		}

		/** Sets the tokens for calling the provider's API. */
		public Builder tokens(ProviderTokens tokens) {
			this.tokens = tokens;
			return this;
		}

		/** Creates the identity. */
		public Identity build() {
			return new Identity(copy());
		}

		private Builder copy() {
			return new Builder(this.subject).provider(this.provider)
				.provenEmail(this.email)
				.provenPhone(this.phone)
				.name(this.name)
				.picture(this.picture)
				.claims(this.claims)
				.tokens(this.tokens);
		}

		private static @Nullable String textOrNull(@Nullable String value) {
			return StringUtils.hasText(value) ? value : null;
		}

	}

}
