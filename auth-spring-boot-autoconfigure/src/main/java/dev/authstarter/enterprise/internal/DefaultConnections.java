package dev.authstarter.enterprise.internal;

import java.util.List;
import java.util.Optional;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.Connections;
import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.internal.LogText;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.session.internal.ImpersonationDeniedException;
import dev.authstarter.signin.internal.Address;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.Assert;

/** Checks each change to a connection, applies it, and publishes its event. */
public final class DefaultConnections implements Connections {

	private static final String LOCK = "connections";

	private final ConnectionRegistry registry;

	private final ConnectionProtocols protocols;

	private final ScimTokens tokens;

	private final FederatedSessions sessions;

	private final StoreLocks locks;

	private final ObjectProvider<ConnectionListener> listeners;

	private final AuthEvents events;

	private final Site site;

	DefaultConnections(ConnectionRegistry registry, ConnectionProtocols protocols, ScimTokens tokens,
			FederatedSessions sessions, StoreLocks locks, ObjectProvider<ConnectionListener> listeners,
			AuthEvents events, Site site) {
		this.registry = registry;
		this.protocols = protocols;
		this.tokens = tokens;
		this.sessions = sessions;
		this.locks = locks;
		this.listeners = listeners;
		this.events = events;
		this.site = site;
	}

	@Override
	public void save(Connection connection) {
		change(connection.id(), "saved", () -> {
			ConsumerDomains.refuse(connection);
			Connection checked = this.protocols.of(connection).validate(new ConnectionState(connection, true, false));
			this.locks.run(LOCK, () -> {
				requireNotConfigured(connection.id());
				this.registry.requireAvailable(checked, this.registry::findByDomain);
				this.registry.save(checked);
			});
		});
	}

	@Override
	public Optional<Connection> find(String id) {
		return this.registry.find(id).map(ConnectionState::connection);
	}

	@Override
	public Optional<Connection> findByEmail(String email) {
		return Address.email(email).map(Address::value).flatMap(this.registry::findByAddress);
	}

	@Override
	public List<Connection> list() {
		return this.registry.findAll();
	}

	@Override
	public boolean isEnabled(String id) {
		return this.registry.find(id).filter(ConnectionState::enabled).isPresent();
	}

	/** A sign-in stores its federated session and then reads the status. */
	@Override
	public void disable(String id) {
		change(id, "disabled", () -> {
			setStatus(id, StoredConnection.Status.DISABLED);
			this.sessions.endAllOf(id);
		});
	}

	@Override
	public void enable(String id) {
		change(id, "enabled", () -> {
			setStatus(id, StoredConnection.Status.ENABLED);
			Assert.isTrue(isEnabled(id), () -> "auth.connections.%s.enabled is false".formatted(id));
		});
	}

	private void setStatus(String id, StoredConnection.Status status) {
		this.locks.run(LOCK, () -> {
			require(id);
			this.registry.update(id, (stored) -> stored.with(status));
		});
	}

	/** An id that was removed, or taken out of the settings, is cleaned up again. */
	@Override
	public void remove(String id) {
		change(id, "removed", () -> {
			this.locks.run(LOCK, () -> {
				requireNotConfigured(id);
				if (!Connection.isValidId(id) || this.registry.findStored(id).isEmpty()) {
					throw unknown(id);
				}
				this.registry.update(id, (stored) -> StoredConnection.REMOVED);
			});
			this.sessions.endAllOf(id);
			this.tokens.revoke(id, (any) -> true);
			this.listeners.forEach((listener) -> listener.onRemoved(id));
		});
	}

	@Override
	public Urls urls(String id) {
		Assert.isTrue(Connection.isValidId(id),
				() -> "'%s' cannot be the id of a connection".formatted(LogText.of(id)));
		String provider = this.site.route("/" + Connection.PROVIDER_PREFIX + id);
		return new Urls(provider + "/authorize", provider + "/callback", provider + "/metadata", provider + "/logout",
				this.site.route("/scim/" + id));
	}

	@Override
	public String createScimToken(String id) {
		ImpersonationDeniedException.throwIfImpersonating("Changing a connection");
		String token = this.tokens.create(require(id).id());
		publish(id, "scim_token_created");
		return token;
	}

	@Override
	public List<ScimToken> listScimTokens(String id) {
		return find(id).map((connection) -> this.tokens.list(id)).orElse(List.of());
	}

	@Override
	public void revokeScimToken(String id, String tokenId) {
		change(id, "scim_token_revoked", () -> this.tokens.revoke(require(id).id(), tokenId::equals));
	}

	@Override
	public void replaceSamlKey(String id) {
		change(id, "saml_key_replaced", () -> {
			Assert.isTrue(require(id).samlMetadata().isPresent(), "The connection does not use SAML");
			this.listeners.forEach((listener) -> listener.onKeyReplaced(id));
		});
	}

	private void change(String id, String detail, Runnable change) {
		ImpersonationDeniedException.throwIfImpersonating("Changing a connection");
		change.run();
		publish(id, detail);
	}

	private void publish(String id, String detail) {
		this.events.success(AuthEvent.CONNECTION_CHANGED).tenant(id).detail(detail).publish();
	}

	private Connection require(String id) {
		return find(id).orElseThrow(() -> unknown(id));
	}

	private static IllegalArgumentException unknown(String id) {
		return new IllegalArgumentException("No connection has the id '%s'".formatted(LogText.of(id)));
	}

	private void requireNotConfigured(String id) {
		Assert.isTrue(this.registry.find(id).filter(ConnectionState::configured).isEmpty(),
				() -> "The connection '%s' is under auth.connections, so change it there".formatted(id));
	}

}
