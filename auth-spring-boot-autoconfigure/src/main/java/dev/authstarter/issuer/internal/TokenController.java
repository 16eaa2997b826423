package dev.authstarter.issuer.internal;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

import com.nimbusds.oauth2.sdk.AccessTokenResponse;
import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.web.internal.route.RouteOptions;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.stereotype.Controller;
import org.springframework.util.Assert;
import org.springframework.web.bind.annotation.PostMapping;

/** The token endpoint (RFC 6749 §3.2). It uses no cookie, so CORS allows any origin. */
@Controller
@RouteOptions(RouteOptions.Cors.ANY_ORIGIN)
public final class TokenController extends OAuthController {

	/** Leaves out malformed requests, outages, and a device's polling. */
	private static final Set<String> AUDITED_ERRORS = Set.of("invalid_client", "invalid_grant", "unauthorized_client",
			"invalid_scope", "invalid_target");

	private final Map<String, TokenGrantHandler> grants = new TreeMap<>();

	private final AuthEvents events;

	public TokenController(List<TokenGrantHandler> grants, AuthEvents events) {
		this.events = events;
		grants.forEach((grant) -> Assert.state(this.grants.put(grant.type().getValue(), grant) == null,
				() -> "Two beans handle the grant type " + grant.type()));
	}

	@PostMapping("/token")
	Reply token(HttpServletRequest request) {
		OAuthParameters form = OAuthParameters.ofForm(request);
		TokenGrantHandler grant = this.grants.get(form.require("grant_type"));
		if (grant == null) {
			throw new OAuthException("unsupported_grant_type",
					"The supported grant types are " + String.join(", ", this.grants.keySet()));
		}
		AccessTokenResponse tokens = redeem(grant, request, form);
		RefundableCharges.refund(request);
		return Reply.json(tokens.toJSONObject());
	}

	private AccessTokenResponse redeem(TokenGrantHandler grant, HttpServletRequest request, OAuthParameters form) {
		try {
			return grant.redeem(request, form);
		}
		catch (OAuthException ex) {
			if (AUDITED_ERRORS.contains(ex.code())) {
				publishRefusal(ex.code(), request);
			}
			throw ex;
		}
		catch (SignInException ex) {
			if (ErrorCodes.status(ex.code()) < 500) {
				publishRefusal(ex.code(), request);
			}
			throw ex;
		}
	}

	private void publishRefusal(String error, HttpServletRequest request) {
		this.events.failure(AuthEvent.TOKEN_REFUSED, error).clientId(ClientAuthenticator.claimedId(request)).publish();
	}

}
