package dev.authstarter.enterprise.internal;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.internal.SetupException;

import org.springframework.util.Assert;

/** The connections under {@code auth.connections}. */
final class ConfiguredConnections {

	private static final int MIN_TOKEN_LENGTH = 32;

	private final Map<String, ConnectionState> byId = new TreeMap<>();

	private final Map<String, String> idsByDomain = new HashMap<>();

	private final Map<String, List<String>> tokenHashes = new HashMap<>();

	ConfiguredConnections(EnterpriseProperties properties) {
		properties.connections().forEach((id, settings) -> check(id, () -> add(id, settings)));
	}

	/** Turns a refusal into a start-up failure that names the setting. */
	static void check(String id, Runnable check) {
		try {
			check.run();
		}
		catch (IllegalArgumentException ex) {
			throw new SetupException("auth.connections.%s is invalid: %s.".formatted(id, ex.getMessage()),
					"Correct the connection, or remove it.");
		}
	}

	private void add(String id, EnterpriseProperties.ConnectionProperties settings) {
		Connection connection = create(id, settings);
		ConsumerDomains.refuse(connection);
		for (String domain : connection.domains()) {
			String other = this.idsByDomain.put(domain, id);
			Assert.isTrue(other == null, () -> "%s also belongs to the connection '%s'".formatted(domain, other));
		}
		this.byId.put(id, new ConnectionState(connection, settings.enabled(), true));
		if (!settings.scimTokens().isEmpty()) {
			ScimTokens.requireModule();
		}
		List<String> hashes = settings.scimTokens().stream().map(ConfiguredConnections::hashOf).toList();
		this.tokenHashes.forEach((other, taken) -> Assert.isTrue(Collections.disjoint(hashes, taken),
				() -> "It shares a SCIM token with the connection '%s'".formatted(other)));
		this.tokenHashes.put(id, hashes);
	}

	private static Connection create(String id, EnterpriseProperties.ConnectionProperties settings) {
		EnterpriseProperties.Claims claims = settings.claims();
		Connection.Builder connection = Connection.withId(id)
			.domains(settings.domains())
			.enforce(settings.enforce())
			.exempt(settings.exempt())
			.maxLifetime(settings.maxLifetime())
			.trustMfa(settings.trustMfa())
			.claims(new Connection.Claims(claims.subject(), claims.email(), claims.name(), claims.groups()))
			.allowPrivateNetwork(true);
		EnterpriseProperties.Oidc oidc = settings.oidc();
		Assert.isTrue(oidc == null || settings.saml() == null, "It has both saml and oidc");
		if (oidc != null) {
			connection.oidc(new Connection.Oidc(oidc.issuer(), oidc.clientId(), oidc.clientSecret(), oidc.scopes()));
		}
		if (settings.saml() != null) {
			connection.samlMetadata(settings.saml().metadata());
		}
		return connection.build();
	}

	private static String hashOf(String token) {
		Assert.isTrue(token.strip().length() >= MIN_TOKEN_LENGTH,
				"A SCIM token has fewer than %d characters. Generate one with: openssl rand -hex 32"
					.formatted(MIN_TOKEN_LENGTH));
		return ScimTokens.hash(token.strip());
	}

	Optional<ConnectionState> find(String id) {
		return Optional.ofNullable(this.byId.get(id));
	}

	Optional<String> findIdByDomain(String domain) {
		return Optional.ofNullable(this.idsByDomain.get(domain));
	}

	Collection<ConnectionState> all() {
		return this.byId.values();
	}

	List<String> tokenHashesOf(String id) {
		return this.tokenHashes.getOrDefault(id, List.of());
	}

}
