package dev.authstarter.issuer.internal.endpoint;

import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Json;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.ClientRegistry;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.protocol.OAuthException;
import dev.authstarter.issuer.internal.token.StandardClaims;
import dev.authstarter.issuer.resource.internal.ThirdPartyTokenGenerator;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.verification.SessionTokenClaims;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.web.internal.route.RouteOptions;
import jakarta.servlet.http.HttpServletRequest;
import tools.jackson.databind.node.ObjectNode;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/** The UserInfo endpoint (OpenID Connect Core §5.3). */
@Controller
@RouteOptions(RouteOptions.Cors.ANY_ORIGIN)
public final class UserInfoController extends OAuthController {

	private final ClientRegistry clients;

	private final SessionVerifier verifier;

	private final Optional<ThirdPartyTokenGenerator> thirdParties;

	private final SessionRepository sessions;

	public UserInfoController(ClientRegistry clients, SessionVerifier verifier,
			Optional<ThirdPartyTokenGenerator> thirdParties, SessionRepository sessions) {
		this.clients = clients;
		this.verifier = verifier;
		this.thirdParties = thirdParties;
		this.sessions = sessions;
	}

	@RequestMapping(path = "/userinfo", method = { RequestMethod.GET, RequestMethod.POST })
	Reply userInfo(HttpServletRequest request) {
		Optional<String> token = Requests.bearerToken(request);
		return token.flatMap(this::forThirdParty)
			.or(() -> token.flatMap(this.verifier::introspect).map(this::forOwnClient))
			.orElseThrow(() -> new OAuthException("invalid_token", "The bearer token is missing, expired or revoked"));
	}

	private Optional<Reply> forThirdParty(String token) {
		return this.thirdParties.flatMap((tokens) -> tokens.inspect(token))
			.filter((claims) -> claims.scopes().contains("openid"))
			.flatMap((claims) -> row(claims).map((row) -> {
				Map<String, Object> info = new StandardClaims(claims.properties(), StoredIdentity.of(row))
					.basic(claims.scopes());
				info.put("sub", this.thirdParties.orElseThrow().subject(row, Grant.of(row).orElseThrow().clientId()));
				return Reply.json(info);
			}));
	}

	private Reply forOwnClient(SessionTokenClaims claims) {
		if (hasScopedClaims(claims)) {
			Map<String, Object> info = standardClaims(claims).all(claims.scopes());
			info.put("sub", claims.subject());
			return Reply.json(info);
		}
		ObjectNode record = ((ObjectNode) Json.tree(claims.properties())).put("sub", claims.subject());
		// The whole record has the address whether or not its scope was requested.
		if (StandardClaims.areRequestedBy(claims.scopes())
				&& standardClaims(claims).basic(List.of("email")).get("email_verified") instanceof Boolean verified) {
			record.put("email_verified", verified);
		}
		return Reply.json(record);
	}

	/** A client's token has that client as its first audience. */
	private boolean hasScopedClaims(SessionTokenClaims claims) {
		return claims.audiences()
			.stream()
			.findFirst()
			.filter((audience) -> !audience.equals(claims.issuer()))
			.flatMap(this.clients::findListed)
			.filter(Client::hasScopedClaims)
			.isPresent();
	}

	private StandardClaims standardClaims(SessionTokenClaims claims) {
		return new StandardClaims(claims.properties(), row(claims).flatMap(StoredIdentity::of));
	}

	private Optional<SessionRow> row(SessionTokenClaims claims) {
		return this.sessions.findSnapshot(claims.sessionId()).map(SessionRepository.Snapshot::row);
	}

}
