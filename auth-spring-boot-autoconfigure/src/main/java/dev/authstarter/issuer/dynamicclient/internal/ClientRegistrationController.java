package dev.authstarter.issuer.dynamicclient.internal;

import dev.authstarter.internal.Json;
import dev.authstarter.issuer.internal.OAuthController;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.web.internal.route.RouteOptions;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PostMapping;

/**
 * The client registration endpoint (RFC 7591 §3). It uses no cookie, so CORS allows any
 * origin.
 */
@Controller
@RouteOptions(RouteOptions.Cors.ANY_ORIGIN)
final class ClientRegistrationController extends OAuthController {

	static final String PATH = "/register";

	private final RegisteredClientSource clients;

	ClientRegistrationController(RegisteredClientSource clients) {
		this.clients = clients;
	}

	@PostMapping(PATH)
	Reply register(HttpServletRequest request) {
		return new Reply.Entity(ResponseEntity.status(HttpStatus.CREATED)
			.contentType(MediaType.APPLICATION_JSON)
			.body(Json.MAPPER.writeValueAsBytes(this.clients.register(request))));
	}

}
