package dev.authstarter.enterprise.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.internal.ConfiguredProvider;
import dev.authstarter.signin.internal.ProviderDescriptor;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.remote.ProviderHttp;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.util.function.SingletonSupplier;

/** The provider of one connection, for the length of a request. */
final class ConnectionProvider extends ConfiguredProvider {

	private static final Log logger = LogFactory.getLog(ConnectionProvider.class);

	private static final int MAX_ID_LENGTH = 256;

	private final ConnectionState state;

	private final Supplier<IdentityProviderClient> client;

	private final EnterpriseUserMatcher matcher;

	private final FederatedSessions sessions;

	ConnectionProvider(ConnectionState state, ConnectionProtocols protocols, EnterpriseUserMatcher matcher,
			FederatedSessions sessions) {
		super(new ProviderDescriptor(state.connection().providerName(), SsoProvider.NAME, SsoProvider.DISPLAY_NAME,
				true, Set.copyOf(state.connection().domains())));
		this.state = state;
		this.client = SingletonSupplier.of(() -> protocols.of(state.connection()).clientFor(state));
		this.matcher = matcher;
		this.sessions = sessions;
	}

	@Override
	public Outcome authorize(Flow flow) {
		enter(flow);
		return this.client.get().authorize(flow);
	}

	@Override
	public Outcome callback(Flow flow) {
		enter(flow);
		Connection connection = this.state.connection();
		FederatedUser federated = this.client.get().callback(flow);
		if (federated.id().length() > MAX_ID_LENGTH) {
			throw ProviderHttp.failure("The user's id is longer than %d characters".formatted(MAX_ID_LENGTH));
		}
		EnterpriseUser user = this.matcher.match(connection, federated);
		Identity identity = federated.identity();
		return Outcome.finish(Identity.withSubject(Objects.requireNonNull(user.subject()))
			.provenEmail(federated.emailIn(connection).orElse(null))
			.name(identity.name().orElse(null))
			.picture(identity.picture().orElse(null))
			.claims(claims(federated, this.sessions.start(connection, user, federated.logoutNames())))
			.tokens(identity.tokens())
			.build(), List.of(), federated.authTime());
	}

	private void enter(Flow flow) {
		if (!this.state.enabled()) {
			throw AccessRules.disabled();
		}
		ActiveFlow.of(flow)
			.change((current) -> current.with(current.providerState().withTenant(this.state.connection().id())));
	}

	private Map<String, Object> claims(FederatedUser federated, FederatedSession session) {
		Map<String, Object> claims = new LinkedHashMap<>(federated.identity().claims());
		claims.put("groups", Objects.requireNonNullElse(federated.groups(), List.of()));
		claims.put("groups_overage", federated.groups() == null);
		claims.put(StoredIdentity.STATE_CLAIM, session.toClaim());
		if (federated.groups() == null) {
			logger.warn(("The identity provider of '%s' left out a user's groups, because there are too many. "
					+ "Have it send only the groups that are assigned to this application")
				.formatted(name()));
		}
		return claims;
	}

	@Override
	public boolean isCurrent(StoredIdentity identity) {
		return this.state.enabled() && FederatedSession.of(identity.claims())
			.filter((session) -> this.sessions.isActive(this.state.connection(), session))
			.isPresent();
	}

	@Override
	public OptionalInt maxCallbackKilobytes() {
		return this.client.get().maxCallbackKilobytes();
	}

	@Override
	public boolean isUnsolicited(HttpServletRequest callback) {
		return this.client.get().isUnsolicited(callback);
	}

	@Override
	public boolean hasFailureReferences() {
		return true;
	}

}
