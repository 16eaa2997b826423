package dev.authstarter.issuer.internal;

import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.http.Requests;
import dev.authstarter.issuer.TokenContext;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.verification.SessionTokenClaims;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.web.internal.route.RouteOptions;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/** The UserInfo endpoint (OpenID Connect Core §5.3). */
@Controller
@RouteOptions(RouteOptions.Cors.ANY_ORIGIN)
final class UserInfoController extends OAuthController {

	private final TokenGenerators generators;

	private final TokenCustomizers customizers;

	private final SessionRepository sessions;

	UserInfoController(TokenGenerators generators, TokenCustomizers customizers, SessionRepository sessions) {
		this.generators = generators;
		this.customizers = customizers;
		this.sessions = sessions;
	}

	@RequestMapping(path = "/userinfo", method = { RequestMethod.GET, RequestMethod.POST })
	Reply userInfo(HttpServletRequest request) {
		SessionTokenClaims token = Requests.bearerToken(request)
			.flatMap(this.generators::introspect)
			.orElseThrow(UserInfoController::invalidToken);
		SessionRow row = this.sessions.findById(token.sessionId()).orElseThrow(UserInfoController::invalidToken);
		Optional<Grant> grant = Grant.of(row);
		if (grant.filter(Grant::isThirdParty).isPresent() && !token.scopes().contains("openid")) {
			throw invalidToken();
		}
		// Shortly after a refresh, the token may have an earlier record than the row.
		SessionRow asIssued = row.renewed(new SessionCodec.Encoded(token.type(), token.properties(), row.subject()),
				row.renewedAt(), row.expiresAt());
		Map<String, @Nullable Object> claims = this.customizers.claims(TokenContext.TokenType.USER_INFO, asIssued,
				token.scopes());
		claims.put("sub", grant.map((found) -> this.generators.forGrant(found).subject(row, found.clientId()))
			.orElse(row.subject()));
		return Reply.json(claims);
	}

	private static OAuthException invalidToken() {
		return new OAuthException("invalid_token", "The bearer token is missing, expired or revoked");
	}

}
