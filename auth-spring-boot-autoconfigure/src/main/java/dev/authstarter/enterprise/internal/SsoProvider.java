package dev.authstarter.enterprise.internal;

import java.util.Optional;
import java.util.Set;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.message.Message;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.ConfiguredProvider;
import dev.authstarter.signin.internal.ProviderDescriptor;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.address.AddressForm;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import org.jspecify.annotations.Nullable;

/** "Continue with SSO": asks for an email address, and hands over to its connection. */
final class SsoProvider extends ConfiguredProvider {

	static final String NAME = "org";

	static final String DISPLAY_NAME = "auth.provider.org";

	private static final AddressForm FORM = new AddressForm(Message.Channel.EMAIL, null, (address) -> true);

	private final ConnectionRegistry connections;

	private final SubjectLinkRepository links;

	SsoProvider(ConnectionRegistry connections, SubjectLinkRepository links) {
		super(new ProviderDescriptor(NAME, NAME, DISPLAY_NAME, false, Set.of()));
		this.connections = connections;
		this.links = links;
	}

	/** A script cannot follow a redirect to another site, so it is told where to go. */
	static Outcome handTo(Connection connection, @Nullable String address, ActiveFlow flow) {
		if (Requests.wantsJson(flow.request())) {
			throw AccessRules.ssoRequired(connection, address);
		}
		if (address != null) {
			flow.putParameter("login_hint", address);
		}
		return Outcome.handTo(connection.providerName());
	}

	@Override
	public Outcome authorize(Flow flow) {
		ActiveFlow active = ActiveFlow.of(flow);
		Reply.View page = FORM.page(NAME, flow);
		if (!FORM.isSubmitted(flow)) {
			return findReauthenticating(active).map((connection) -> handTo(connection, null, active)).orElse(page);
		}
		Address address = FORM.read(flow).orElse(null);
		if (address == null) {
			return page.error("invalid_email");
		}
		// The response tells whether a domain is a customer's.
		flow.rateLimiter().request();
		return this.connections.findByAddress(address.value())
			.map((connection) -> handTo(connection, address.value(), active))
			.orElseGet(() -> page.error("no_connection"));
	}

	private Optional<Connection> findReauthenticating(ActiveFlow flow) {
		return Optional.ofNullable(flow.state().reauthentication())
			.flatMap((expected) -> this.links.find(expected.subject()))
			.flatMap((link) -> this.connections.find(link.connection()))
			.map(ConnectionState::connection);
	}

}
