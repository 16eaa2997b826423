package dev.authstarter.web.internal.route;

import java.util.List;
import java.util.Map;

import dev.authstarter.internal.Origin;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.message.internal.InboxMessageSender;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

/**
 * Serves the development inbox. It lets its reader sign in as anybody, so only a local
 * browser may see it.
 */
@Controller
public final class InboxController {

	private final InboxMessageSender inbox;

	public InboxController(InboxMessageSender inbox) {
		this.inbox = inbox;
	}

	@GetMapping("/inbox")
	Reply show(RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		// Checking the host name prevents DNS rebinding.
		boolean local = Origin.isLoopback(request.getRemoteAddr()) && Origin.isLoopback(request.getServerName());
		if (!local || Requests.isForwarded(request) || request.getHeader(HttpHeaders.ORIGIN) != null) {
			return new Reply.Entity(ResponseEntity.notFound().build());
		}
		List<Map<String, String>> messages = this.inbox.newestFirst()
			.stream()
			.map((message) -> Map.of("to", message.to(), "purpose", message.purpose().name(), "link",
					message.link().orElse(""), "code", message.code().orElse("")))
			.toList();
		return Requests.wantsJson(request) ? Reply.json(messages) : Reply.page("inbox").with("messages", messages);
	}

}
