package dev.authstarter.sample.connections;

import java.util.List;
import java.util.Optional;

import dev.authstarter.enterprise.Connection;
import org.jspecify.annotations.Nullable;

import org.springframework.util.Assert;
import org.springframework.util.StringUtils;

/** A connection's settings, as an administrator types them. */
record ConnectionForm(String domains, String metadata, String issuer, String clientId, String clientSecret,
		@Nullable Boolean enforce) {

	/** The secret is never sent back to a browser. */
	static ConnectionForm of(Optional<Connection> saved) {
		Optional<Connection.Oidc> oidc = saved.flatMap(Connection::oidc);
		return new ConnectionForm(saved.map((connection) -> String.join(", ", connection.domains())).orElse(""),
				saved.flatMap(Connection::samlMetadata).orElse(""), oidc.map(Connection.Oidc::issuer).orElse(""),
				oidc.map(Connection.Oidc::clientId).orElse(""), "", saved.filter(Connection::enforce).isPresent());
	}

	Connection toConnection(String id, Optional<Connection> saved) {
		Connection.Builder connection = saved.map(Connection::toBuilder)
			.orElseGet(() -> Connection.withId(id))
			.domains(List.of(StringUtils.tokenizeToStringArray(this.domains, ", ")))
			.enforce(Boolean.TRUE.equals(this.enforce));
		Assert.isTrue(this.metadata.isBlank() != this.issuer.isBlank(),
				"Enter either SAML metadata or an OpenID Connect issuer");
		if (this.issuer.isBlank()) {
			return connection.samlMetadata(this.metadata).build();
		}
		// The saved secret must not be sent to another issuer.
		String secret = !this.clientSecret.isBlank() ? this.clientSecret
				: saved.flatMap(Connection::oidc)
					.filter((oidc) -> oidc.issuer().equals(this.issuer))
					.map(Connection.Oidc::clientSecret)
					.orElse("");
		return connection.oidc(new Connection.Oidc(this.issuer, this.clientId, secret)).build();
	}

	@Override
	public String toString() {
		return "ConnectionForm[" + this.domains + "]";
	}

}
