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
 * Who a provider says the visitor is. Key accounts on {@link #provider()} and
 * {@link #subject()} together.
 */
public final class Identity {

	private final Builder values;

	private Identity(Builder values) {
		this.values = values;
	}

	/** Starts an identity with the person's lasting id at the provider. */
	public static Builder withSubject(String subject) {
		Assert.hasText(subject, "An identity needs a subject");
		return new Builder(subject);
	}

	/** The name of the provider that ran. */
	@JsonProperty
	public String provider() {
		return this.values.provider;
	}

	/** The person's lasting id at that provider. */
	@JsonProperty
	public String subject() {
		return this.values.subject;
	}

	/**
	 * The normalised address, only if it was proven. An unproven one stays in
	 * {@link #claims()}.
	 */
	@JsonProperty
	public Optional<String> email() {
		return Optional.ofNullable(this.values.email);
	}

	/** The number in E.164 form, only if it was proven. */
	@JsonProperty
	public Optional<String> phone() {
		return Optional.ofNullable(this.values.phone);
	}

	/** The name that the person gave the provider. */
	@JsonProperty
	public Optional<String> name() {
		return Optional.ofNullable(this.values.name);
	}

	/** The URL of the person's picture. */
	@JsonProperty
	public Optional<String> picture() {
		return Optional.ofNullable(this.values.picture);
	}

	/** Everything that the provider said, unchecked. */
	@JsonProperty
	public Map<String, Object> claims() {
		return this.values.claims;
	}

	/** The provider's tokens, for calling its API. The starter keeps none of them. */
	public ProviderTokens tokens() {
		return this.values.tokens;
	}

	/** A builder that starts from this identity's values. */
	public Builder toBuilder() {
		return this.values.copy();
	}

	@Override
	public String toString() {
		return "Identity[provider=" + provider() + ", subject=" + subject() + "]";
	}

	/** Collects an identity's values. A null or blank one is left out. */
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
		 * For tests of a handler. In a real flow the starter sets it, whatever a provider
		 * says.
		 */
		public Builder provider(String provider) {
			this.provider = provider;
			return this;
		}

		/** Sets an address that the person has proven to be theirs. */
		public Builder provenEmail(@Nullable String email) {
			this.email = textOrNull(email);
			return this;
		}

		/**
		 * Sets a number, with its country code, that the person has proven to be theirs.
		 */
		public Builder provenPhone(@Nullable String phone) {
			this.phone = textOrNull(phone);
			return this;
		}

		/** Sets the person's name. */
		public Builder name(@Nullable String name) {
			this.name = textOrNull(name);
			return this;
		}

		/** Sets the URL of the person's picture. */
		public Builder picture(@Nullable String picture) {
			this.picture = textOrNull(picture);
			return this;
		}

		/** Sets the raw claims. */
		public Builder claims(Map<String, ?> claims) {
			Map<String, Object> copy = new LinkedHashMap<>(claims);
			copy.values().removeIf(Objects::isNull);
			this.claims = Collections.unmodifiableMap(copy);
			return this;
		}

		/** Sets the provider's tokens. */
		public Builder tokens(ProviderTokens tokens) {
			this.tokens = tokens;
			return this;
		}

		/** The identity. */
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
