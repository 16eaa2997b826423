package dev.authstarter.saml.internal;

import java.time.Clock;
import java.time.Duration;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.Connections;
import dev.authstarter.enterprise.internal.ConnectionProtocol;
import dev.authstarter.enterprise.internal.ConnectionState;
import dev.authstarter.enterprise.internal.IdentityProviderClient;
import dev.authstarter.internal.ConcurrencyLimiter;
import dev.authstarter.internal.Origin;
import dev.authstarter.internal.remote.CachedDocument;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.remote.ProviderHttp;
import dev.authstarter.store.AuthStore;

import org.springframework.util.Assert;

/** Connections by SAML. It keeps each one's metadata. */
final class SamlProtocol implements ConnectionProtocol {

	/** A withdrawn certificate is trusted for at most a week of an outage. */
	private static final CachedDocument.Lifetimes LIFETIMES = new CachedDocument.Lifetimes(Duration.ofDays(1),
			Duration.ofDays(7), Duration.ofMinutes(1), Duration.ofSeconds(5));

	private final Cache<MetadataLoader.Source, CachedDocument<IdentityProviderMetadata>> metadata = Caffeine
		.newBuilder()
		.maximumSize(1000)
		.executor(Runnable::run)
		.build();

	private final ConcurrencyLimiter parsing = new ConcurrencyLimiter(4, 40, Duration.ofSeconds(5));

	private final MetadataLoader loader;

	private final ServiceProviderKeys keys;

	private final Connections connections;

	private final AuthStore store;

	private final Clock clock;

	SamlProtocol(MetadataLoader loader, ServiceProviderKeys keys, Connections connections, AuthStore store,
			AuthClock clock) {
		this.loader = loader;
		this.keys = keys;
		this.connections = connections;
		this.store = store;
		this.clock = clock.get();
	}

	@Override
	public boolean supports(Connection connection) {
		return connection.samlMetadata().isPresent();
	}

	/** Start-up fetches no URL, so that it does not depend on any customer. */
	@Override
	public Connection validate(ConnectionState state) {
		MetadataLoader.Source source = MetadataLoader.Source.of(state);
		if (source.configured() && source.isRemote()) {
			Assert.isTrue(Origin.of(source.metadata()).isPresent(), "The metadata's URL is malformed");
			return state.connection();
		}
		try {
			IdentityProviderMetadata loaded = this.loader.load(source);
			return source.isInline() ? state.connection().toBuilder().samlMetadata(loaded.toXml()).build()
					: state.connection();
		}
		catch (SignInException ex) {
			throw new IllegalArgumentException(ex.getMessage(), ex);
		}
	}

	@Override
	public IdentityProviderClient clientFor(ConnectionState state) {
		String id = state.connection().id();
		CachedDocument<IdentityProviderMetadata> document = this.metadata.get(MetadataLoader.Source.of(state),
				(source) -> new CachedDocument<>("The SAML metadata of the connection '%s'".formatted(id),
						() -> load(source), LIFETIMES, this.clock));
		return new SamlClient(state.connection(), this.connections.urls(id), document, () -> this.keys.of(id).key(),
				this.parsing, this.store, this.clock);
	}

	/** Unusable metadata is the identity provider's failure, and not a bad response. */
	private IdentityProviderMetadata load(MetadataLoader.Source source) {
		try {
			return this.loader.load(source);
		}
		catch (SamlException ex) {
			throw ProviderHttp.failure("The connection's metadata is unusable. " + ex.getMessage());
		}
	}

}
