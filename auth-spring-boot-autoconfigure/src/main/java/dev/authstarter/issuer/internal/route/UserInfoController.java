package dev.authstarter.issuer.internal.route;

import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Json;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.issuer.internal.OAuthException;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.Clients;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.token.StandardClaims;
import dev.authstarter.issuer.internal.token.ThirdPartyTokens;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.check.SessionVerifier;
import dev.authstarter.session.internal.check.TokenClaims;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.signin.internal.KeptIdentity;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.web.internal.route.Callers;
import jakarta.servlet.http.HttpServletRequest;
import tools.jackson.databind.node.ObjectNode;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/** The UserInfo endpoint (OpenID Connect Core §5.3). */
@Controller
@Callers(Callers.Scripts.OF_ANY_SITE)
public final class UserInfoController extends OAuthController {

	private final Clients clients;

	private final SessionVerifier verifier;

	private final Optional<ThirdPartyTokens> thirdParties;

	private final SessionRows rows;

	public UserInfoController(Clients clients, SessionVerifier verifier, Optional<ThirdPartyTokens> thirdParties,
			SessionRows rows) {
		this.clients = clients;
		this.verifier = verifier;
		this.thirdParties = thirdParties;
		this.rows = rows;
	}

	@RequestMapping(path = "/userinfo", method = { RequestMethod.GET, RequestMethod.POST })
	Reply userInfo(HttpServletRequest request) {
		Optional<String> token = Requests.bearerToken(request);
		return token.flatMap(this::forThirdParty)
			.or(() -> token.flatMap(this.verifier::inspect).map(this::forOwnClient))
			.orElseThrow(() -> new OAuthException("invalid_token", "The bearer token is missing, expired or revoked"));
	}

	private Optional<Reply> forThirdParty(String token) {
		return this.thirdParties.flatMap((tokens) -> tokens.inspect(token))
			.filter((claims) -> claims.scopes().contains("openid"))
			.flatMap((claims) -> row(claims).map((row) -> {
				Map<String, Object> info = new StandardClaims(claims.properties(), KeptIdentity.of(row))
					.basic(claims.scopes());
				info.put("sub", this.thirdParties.orElseThrow().subject(row, Grant.of(row).orElseThrow().clientId()));
				return Reply.json(info);
			}));
	}

	private Reply forOwnClient(TokenClaims claims) {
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
	private boolean hasScopedClaims(TokenClaims claims) {
		return claims.audiences()
			.stream()
			.findFirst()
			.filter((audience) -> !audience.equals(claims.issuer()))
			.flatMap(this.clients::listed)
			.filter(Client::hasScopedClaims)
			.isPresent();
	}

	private StandardClaims standardClaims(TokenClaims claims) {
		return new StandardClaims(claims.properties(), row(claims).flatMap(KeptIdentity::of));
	}

	private Optional<SessionRow> row(TokenClaims claims) {
		return this.rows.find(claims.sessionId()).map(SessionRows.Stored::row);
	}

}
