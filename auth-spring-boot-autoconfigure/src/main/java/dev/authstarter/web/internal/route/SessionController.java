package dev.authstarter.web.internal.route;

import java.util.LinkedHashMap;
import java.util.Map;

import dev.authstarter.session.AllowImpersonation;
import dev.authstarter.session.SessionContext;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.web.internal.security.SessionResolver;
import tools.jackson.databind.util.RawValue;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

@Controller
public final class SessionController {

	private final SessionResolver sessions;

	private final SessionCodec codec;

	public SessionController(SessionResolver sessions, SessionCodec codec) {
		this.sessions = sessions;
		this.codec = codec;
	}

	@AllowImpersonation
	@GetMapping("/session")
	Reply describe(RouteRequest routeRequest) {
		Map<String, Object> body = new LinkedHashMap<>(Map.of("type", SessionContext.PUBLIC));
		this.sessions.resolve(routeRequest.request(), routeRequest.response(), true)
			.sessionOrThrow()
			.ifPresent((session) -> {
				body.put("type", session.type());
				body.put("properties", new RawValue(this.codec.propertiesOf(session.properties())));
				body.put("subject", session.subject());
				session.actor().ifPresent((actor) -> body.put("actor", actor));
				body.put("expiresAt", session.expiresAt().toString());
			});
		return Reply.json(body);
	}

}
