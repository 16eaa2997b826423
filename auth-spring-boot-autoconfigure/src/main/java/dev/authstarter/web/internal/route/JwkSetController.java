package dev.authstarter.web.internal.route;

import com.nimbusds.jose.jwk.JWKSet;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.token.internal.LocalKeys;
import dev.authstarter.token.internal.VerifyingKey;

import org.springframework.http.HttpHeaders;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

/** Publishes the public keys, so that other services can verify sessions. */
@Controller
@RouteOptions(RouteOptions.Cors.ANY_ORIGIN)
public final class JwkSetController {

	public static final String PATH = "/.well-known/jwks.json";

	private final LocalKeys keys;

	public JwkSetController(LocalKeys keys) {
		this.keys = keys;
	}

	@GetMapping(PATH)
	Reply keySet(RouteRequest routeRequest) {
		routeRequest.response().setHeader(HttpHeaders.CACHE_CONTROL, "public, max-age=300");
		return Reply
			.json(new JWKSet(this.keys.published().stream().map(VerifyingKey::jwk).toList()).toJSONObject(true));
	}

}
