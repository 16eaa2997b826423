package dev.authstarter.enterprise.internal;

import java.util.List;
import java.util.Optional;

import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.ProviderRouter;

/**
 * Sends an enforced address to its identity provider from any provider's form, before
 * that provider checks a password or sends a message.
 */
record EnforcingRouter(ConnectionRegistry connections) implements ProviderRouter {

	private static final List<String> FIELDS = List.of("email", "username");

	@Override
	public Optional<Outcome> route(Provider chosen, ActiveFlow flow) {
		if (chosen instanceof SsoProvider || chosen instanceof ConnectionProvider) {
			return Optional.empty();
		}
		return FIELDS.stream()
			.flatMap((field) -> Requests.address(flow.request(), field).flatMap(Address::email).stream())
			.flatMap((address) -> this.connections.findEnforcedFor(address.value())
				.map((connection) -> SsoProvider.handTo(connection, address.value(), flow))
				.stream())
			.findFirst();
	}

	@Override
	public Optional<String> entryTo(String provider) {
		return ConnectionState.idOf(provider).map((id) -> SsoProvider.NAME);
	}

}
