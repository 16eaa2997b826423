package dev.authstarter.enterprise.internal;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.LogText;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.provider.oauth2.internal.LogoutToken;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.web.internal.route.ConditionalController;
import dev.authstarter.web.internal.route.RouteOptions;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.http.CacheControl;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PostMapping;

/** Receives logout tokens (OpenID Connect Back-Channel Logout §2.5). */
@Controller
@RouteOptions(RouteOptions.Cors.NONE)
final class BackChannelLogoutController implements ConditionalController {

	private static final Log logger = LogFactory.getLog(BackChannelLogoutController.class);

	private static final String SPENT = "org-logout-token";

	private final ConnectionRegistry connections;

	private final OidcProtocol protocol;

	private final FederatedSessions sessions;

	private final AuthStore store;

	BackChannelLogoutController(ConnectionRegistry connections, OidcProtocol protocol, FederatedSessions sessions,
			AuthStore store) {
		this.connections = connections;
		this.protocol = protocol;
		this.sessions = sessions;
		this.store = store;
	}

	@Override
	public Optional<String> select(Map<String, String> path, HttpServletRequest request) {
		return Optional.ofNullable(path.get("id"));
	}

	@PostMapping("/" + Connection.PROVIDER_PREFIX + "{id}/logout")
	Reply logOut(String id, HttpServletRequest request) {
		Connection connection = this.connections.find(id)
			.map(ConnectionState::connection)
			.filter(this.protocol::supports)
			.orElse(null);
		if (connection == null) {
			return Reply.error(ErrorCodes.NOT_FOUND);
		}
		try {
			end(connection,
					this.protocol.verifyLogoutToken(connection, Requests.field(request, "logout_token").orElse("")));
			return new Reply.Entity(ResponseEntity.ok().cacheControl(CacheControl.noStore()).build());
		}
		catch (SignInException ex) {
			logger.info("A logout token for '%s' was refused: %s".formatted(connection.providerName(),
					LogText.of(ex.getMessage())));
			return new Reply.Entity(ResponseEntity.badRequest()
				.cacheControl(CacheControl.noStore())
				.body(Map.of("error", ErrorCodes.INVALID_REQUEST)));
		}
	}

	/** A replay must not end a later sign-in, and a retry after a failure must work. */
	private void end(Connection connection, LogoutToken token) {
		StoreKey spent = StoreKey.of(SPENT, Bytes.digest(connection.id() + " " + token.id()));
		if (this.store.get(spent).isEmpty()) {
			this.sessions.logOut(connection.id(),
					(token.sessionId() != null) ? OidcProtocol.logoutName("sid", token.sessionId())
							: OidcProtocol.logoutName("sub", Objects.requireNonNull(token.subject())));
			this.store.putIfAbsent(spent, "", token.acceptedUntil());
		}
	}

}
