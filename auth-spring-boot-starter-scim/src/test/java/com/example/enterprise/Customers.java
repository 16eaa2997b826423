package com.example.enterprise;

import java.util.List;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.Connections;

import org.springframework.stereotype.Service;

@Service
public class Customers {

	private final Connections connections;

	Customers(Connections connections) {
		this.connections = connections;
	}

	/** Returns the URLs to give to the customer. */
	public Connections.Urls add(String id, List<String> verifiedDomains, String metadata) {
		this.connections.save(Connection.withId(id).domains(verifiedDomains).samlMetadata(metadata).build());
		return this.connections.urls(id);
	}

}
