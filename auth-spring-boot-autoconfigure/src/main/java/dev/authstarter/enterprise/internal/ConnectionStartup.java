package dev.authstarter.enterprise.internal;

import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.enterprise.Connection;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.store.internal.StoreMode;

import org.springframework.context.SmartLifecycle;

/**
 * Checks the configured connections against the store and the providers, before the web
 * server starts.
 */
final class ConnectionStartup implements SmartLifecycle {

	private final ConfiguredConnections configured;

	private final ConnectionRegistry registry;

	private final ConnectionProtocols protocols;

	private final FederatedSessions sessions;

	private final ProviderRegistry providers;

	private volatile boolean running;

	ConnectionStartup(ConfiguredConnections configured, ConnectionRegistry registry, ConnectionProtocols protocols,
			FederatedSessions sessions, ProviderRegistry providers, StoreMode mode) {
		mode.requireStore("An enterprise connection");
		this.configured = configured;
		this.registry = registry;
		this.protocols = protocols;
		this.sessions = sessions;
		this.providers = providers;
	}

	@Override
	public void start() {
		for (Provider provider : this.providers.all()) {
			Settings.require(!provider.name().equals("scim") && ConnectionState.idOf(provider.name()).isEmpty(),
					"The provider name '%s' is reserved while enterprise connections are on.".formatted(
							provider.name()),
					"Rename the provider. The reserved names are org, org-* and scim.");
		}
		this.configured.all()
			.forEach((state) -> ConfiguredConnections.check(state.connection().id(), () -> register(state)));
		this.running = true;
	}

	private void register(ConnectionState state) {
		Connection connection = state.connection();
		this.protocols.of(connection).validate(state);
		this.registry.requireAvailable(connection, this.registry::findSavedByDomain);
		// Settings that were saved at run time stay, for the nodes that still use them.
		this.registry.update(connection.id(), (stored) -> (stored.settings() != null) ? stored
				: new StoredConnection(connection.domains(), stored.status(), null));
		if (!state.enabled()) {
			this.sessions.endAllOf(connection.id());
		}
	}

	@Override
	public void stop() {
		this.running = false;
	}

	@Override
	public boolean isRunning() {
		return this.running;
	}

	@Override
	public int getPhase() {
		return 0;
	}

}
