package dev.authstarter.enterprise.internal;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.authstarter.enterprise.Connection;
import dev.authstarter.token.internal.Sealer;
import org.jspecify.annotations.Nullable;

/**
 * What the store has under a connection's id. It is never deleted, so that the id cannot
 * pass to another customer.
 *
 * @param settings null for a removed connection, and for one under
 * {@code auth.connections}
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
record StoredConnection(List<String> domains, Status status, @Nullable Values settings) {

	private static final String PURPOSE = "connection secret ";

	static final StoredConnection REMOVED = new StoredConnection(List.of(), Status.REMOVED, null);

	static Values valuesOf(Connection connection, Supplier<Sealer> sealer) {
		Connection.Oidc oidc = connection.oidc()
			.map((plain) -> withSecret(plain, sealer.get().seal(PURPOSE + connection.id(), plain.clientSecret())))
			.orElse(null);
		return new Values(connection.enforce(), connection.exempt(), connection.maxLifetime().toSeconds(),
				connection.trustMfa(), connection.samlMetadata().orElse(null), oidc, connection.claims(),
				connection.allowPrivateNetwork());
	}

	private static Connection.Oidc withSecret(Connection.Oidc oidc, String secret) {
		return new Connection.Oidc(oidc.issuer(), oidc.clientId(), secret, oidc.scopes());
	}

	Optional<ConnectionState> toState(String id, Supplier<Sealer> sealer) {
		Values values = this.settings;
		if (values == null) {
			return Optional.empty();
		}
		Connection.Builder connection = Connection.withId(id)
			.domains(this.domains)
			.enforce(values.enforce())
			.exempt(values.exempt())
			.maxLifetime(Duration.ofSeconds(values.maxLifetime()))
			.trustMfa(values.trustMfa())
			.claims(values.claims())
			.allowPrivateNetwork(values.allowPrivateNetwork());
		Optional.ofNullable(values.samlMetadata()).ifPresent(connection::samlMetadata);
		Optional.ofNullable(values.oidc())
			.ifPresent((sealed) -> connection.oidc(withSecret(sealed,
					sealer.get()
						.openStored(PURPOSE + id, sealed.clientSecret(), String.class)
						.orElseThrow(() -> new IllegalStateException(
								"The client secret of the connection '%s' could not be decrypted".formatted(id))))));
		return Optional.of(new ConnectionState(connection.build(), this.status == Status.ENABLED, false));
	}

	StoredConnection with(Status changed) {
		return new StoredConnection(this.domains, changed, this.settings);
	}

	enum Status {

		ENABLED, DISABLED, REMOVED

	}

	/**
	 * The settings of a connection that was saved at run time.
	 *
	 * @param maxLifetime in seconds
	 * @param oidc its client secret is encrypted
	 */
	@JsonInclude(JsonInclude.Include.NON_NULL)
	record Values(boolean enforce, List<String> exempt, long maxLifetime, boolean trustMfa,
			@Nullable String samlMetadata, Connection.@Nullable Oidc oidc, Connection.Claims claims,
			boolean allowPrivateNetwork) {
	}

}
