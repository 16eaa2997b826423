package dev.authstarter.test;

import java.net.URL;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.internal.ConnectionProtocol;
import dev.authstarter.enterprise.internal.ConnectionState;
import dev.authstarter.enterprise.internal.FederatedUser;
import dev.authstarter.enterprise.internal.IdentityProviderClient;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Urls;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;

import org.springframework.core.Ordered;

/**
 * Stands in for the identity provider of each connection that a {@link FakeCompany} has
 * taken over. Everything after the protocol is the real thing.
 */
final class FakeIdentityProviders implements ConnectionProtocol, IdentityProviderClient, Ordered {

	static final String URL = "https://fake-company.invalid/sign-in";

	private final Map<String, FakeCompany.Employees> companies = new ConcurrentHashMap<>();

	private final Map<String, FederatedUser> byCode = new ConcurrentHashMap<>();

	/** The employees last as long as the application context, as its store does. */
	FakeCompany.Employees takeOver(String connection) {
		return this.companies.computeIfAbsent(connection, (id) -> new FakeCompany.Employees());
	}

	String issueCode(FederatedUser user) {
		String code = Bytes.randomText(16);
		this.byCode.put(code, user);
		return code;
	}

	@Override
	public int getOrder() {
		return HIGHEST_PRECEDENCE;
	}

	@Override
	public boolean supports(Connection connection) {
		return this.companies.containsKey(connection.id());
	}

	@Override
	public IdentityProviderClient clientFor(ConnectionState state) {
		return this;
	}

	@Override
	public Outcome authorize(Flow flow) {
		return Outcome.redirect(Urls.withQuery(URL, "state", flow.newState()));
	}

	@Override
	public FederatedUser callback(Flow flow) {
		return flow.field("code")
			.map(this.byCode::remove)
			.orElseThrow(() -> new SignInException(ErrorCodes.INVALID_REQUEST, "The fake company issued no such code"));
	}

}
