package dev.authstarter.enterprise.internal;

import dev.authstarter.enterprise.Connection;

import org.springframework.beans.factory.ObjectProvider;

/** Chooses the protocol of a connection. */
record ConnectionProtocols(ObjectProvider<ConnectionProtocol> protocols) {

	ConnectionProtocol of(Connection connection) {
		return this.protocols.orderedStream()
			.filter((protocol) -> protocol.supports(connection))
			.findFirst()
			.orElseThrow(() -> new IllegalArgumentException(
					"SAML needs the dependency dev.authstarter:auth-spring-boot-starter-saml"));
	}

}
