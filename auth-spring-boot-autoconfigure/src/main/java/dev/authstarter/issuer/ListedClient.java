package dev.authstarter.issuer;

import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

import dev.authstarter.internal.Bytes;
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

	private final String id;

	private final List<String> redirectUris;

	private final Set<String> scopes;

	private final Set<String> audiences;

	private final @Nullable Predicate<String> secretCheck;

	private ListedClient(Builder builder) {
		this.id = builder.id;
		this.redirectUris = builder.redirectUris;
		this.scopes = builder.scopes;
		this.audiences = builder.audiences;
		this.secretCheck = builder.secretCheck;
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

	/** Where it may return to. */
	public List<String> redirectUris() {
		return this.redirectUris;
	}

	/** The scopes that it may ask for, beyond OpenID's own. */
	public Set<String> scopes() {
		return this.scopes;
	}

	/** The audiences that it may ask for. */
	public Set<String> audiences() {
		return this.audiences;
	}

	/** Whether it must prove itself with a secret. */
	public boolean hasSecret() {
		return this.secretCheck != null;
	}

	/** Whether it has a secret, and this is it. */
	public boolean acceptsSecret(String given) {
		return this.secretCheck != null && this.secretCheck.test(given);
	}

	@Override
	public String toString() {
		return "ListedClient[" + this.id + "]";
	}

	/** Collects a client's values. */
	public static final class Builder {

		private final String id;

		private List<String> redirectUris = List.of();

		private Set<String> scopes = Set.of();

		private Set<String> audiences = Set.of();

		private @Nullable Predicate<String> secretCheck;

		private Builder(String id) {
			this.id = id;
		}

		/**
		 * Sets where it may return to. Each must match exactly, but for the port on
		 * loopback.
		 */
		public Builder redirectUris(Collection<String> redirectUris) {
			this.redirectUris = List.copyOf(redirectUris);
			return this;
		}

		/** Sets the scopes that it may ask for, beyond OpenID's own. */
		public Builder scopes(Collection<String> scopes) {
			this.scopes = Set.copyOf(scopes);
			return this;
		}

		/** Sets the audiences that it may ask for. */
		public Builder audiences(Collection<String> audiences) {
			this.audiences = Set.copyOf(audiences);
			return this;
		}

		/** Gives it a secret. */
		public Builder secret(String secret) {
			Assert.hasText(secret, "A client's secret must not be blank");
			return secretMatching((given) -> Bytes.sameSecret(secret, given));
		}

		/** Gives it a secret that you check yourself, as against a stored hash. */
		public Builder secretMatching(Predicate<String> check) {
			this.secretCheck = Objects.requireNonNull(check, "check");
			return this;
		}

		/** The client. */
		public ListedClient build() {
			return new ListedClient(this);
		}

	}

}
