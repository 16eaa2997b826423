package dev.authstarter.passkey.internal;

import java.io.IOException;

import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;

import org.springframework.core.io.ClassPathResource;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

/** Serves the one script that passkeys need. */
@Controller
public final class PasskeyScriptController {

	public static final String PATH = "/passkey.js";

	@GetMapping(PATH)
	Reply script(RouteRequest routeRequest) throws IOException {
		routeRequest.response().setHeader(HttpHeaders.CACHE_CONTROL, "public, max-age=300");
		return new Reply.Entity(ResponseEntity.ok()
			.header(HttpHeaders.CONTENT_TYPE, "text/javascript;charset=UTF-8")
			.body(new ClassPathResource("dev/authstarter/web/passkey.js", getClass().getClassLoader())
				.getContentAsByteArray()));
	}

}
