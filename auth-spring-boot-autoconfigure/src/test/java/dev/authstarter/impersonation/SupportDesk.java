package dev.authstarter.impersonation;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

import dev.authstarter.event.AuthEvent;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.User;
import dev.authstarter.session.AllowImpersonation;
import dev.authstarter.session.AuthSession;
import dev.authstarter.session.ImpersonationAuthority;
import dev.authstarter.session.Session;
import dev.authstarter.session.SessionContext;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Visitor;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;

import org.springframework.context.event.EventListener;
import org.springframework.security.core.Authentication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The routes with which a {@link Shop}'s staff impersonate its customers. */
@RestController
class SupportDesk {

	static final String REASON = "Ticket 4711";

	final List<AuthEvent> events = new CopyOnWriteArrayList<>();

	private final SessionContext context;

	SupportDesk(SessionContext context) {
		this.context = context;
	}

	static Answer impersonate(Visitor staff, String email) {
		return staff.post("/support/start", "email", email, "reason", REASON);
	}

	@RequestMapping({ "/support/start", "/welcome/start", "/public/start" })
	void start(@RequestParam String email, @RequestParam String reason) {
		this.context.impersonate(User.of(email), reason);
	}

	@PostMapping("/support/start-as")
	void startAs(@RequestParam String subject) {
		this.context.impersonate(User.of("bob@example.com"), subject, REASON);
	}

	@AllowImpersonation
	@PostMapping("/support/stop")
	String stop(HttpServletRequest request) {
		this.context.stopImpersonating();
		return request.getRemoteUser();
	}

	@PostMapping("/support/replace")
	void replace(@RequestParam String email) {
		this.context.replace(User.of(email));
	}

	@GetMapping("/who")
	Map<String, Object> who(@AuthSession Session<?> session, Authentication authentication) {
		return Map.of("session", session, "name", authentication.getName(), "actor",
				ImpersonationAuthority.actorOf(authentication).orElse(""));
	}

	/** Returns the note that the last call left in the {@code HttpSession}. */
	@GetMapping("/note")
	String note(HttpSession session, @RequestParam String text) {
		Object last = session.getAttribute("note");
		session.setAttribute("note", text);
		return String.valueOf(last);
	}

	@EventListener
	void on(AuthEvent event) {
		this.events.add(event);
	}

}
