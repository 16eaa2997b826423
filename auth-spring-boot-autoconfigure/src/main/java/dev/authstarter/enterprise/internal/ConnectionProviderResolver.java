package dev.authstarter.enterprise.internal;

import java.util.Optional;

import dev.authstarter.signin.Provider;
import dev.authstarter.signin.ProviderResolver;

import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** Resolves {@code org-<id>}, ahead of the application's resolvers. */
@Order(Ordered.HIGHEST_PRECEDENCE)
record ConnectionProviderResolver(ConnectionRegistry connections, ConnectionProtocols protocols,
		EnterpriseUserMatcher matcher, FederatedSessions sessions) implements ProviderResolver {

	@Override
	public Optional<Provider> resolve(String name) {
		return ConnectionState.idOf(name)
			.flatMap(this.connections::find)
			.map((state) -> new ConnectionProvider(state, this.protocols, this.matcher, this.sessions));
	}

}
