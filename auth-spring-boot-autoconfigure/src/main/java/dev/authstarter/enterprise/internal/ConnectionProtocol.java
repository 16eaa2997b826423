package dev.authstarter.enterprise.internal;

import dev.authstarter.enterprise.Connection;

/**
 * A protocol by which a connection signs users in. The first bean that supports it wins.
 */
public interface ConnectionProtocol {

	boolean supports(Connection connection);

	/**
	 * Checks the protocol's settings, before they are saved or at start-up.
	 * @return the connection to store
	 * @throws IllegalArgumentException if they are unusable
	 */
	default Connection validate(ConnectionState state) {
		return state.connection();
	}

	/** Called for every request, so it must be cheap. */
	IdentityProviderClient clientFor(ConnectionState state);

}
