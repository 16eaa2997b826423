package dev.authstarter.provider.external;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;

import dev.authstarter.session.StepUp;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignIns;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** An application's own login, which signs in whoever its parameters name. */
@RestController
class OwnLogin {

	static final String PATH = "/public/login";

	final AtomicReference<RuntimeException> thrown = new AtomicReference<>();

	private final SignIns signIns;

	OwnLogin(SignIns signIns) {
		this.signIns = signIns;
	}

	@PostMapping(PATH)
	void login(@RequestParam String user, @RequestParam(defaultValue = "") String as, HttpServletRequest request,
			HttpServletResponse response) throws IOException {
		if (request.getParameter("flush") != null) {
			response.flushBuffer();
		}
		try {
			this.signIns.complete(Identity.withSubject(user)
				.provider(as)
				.provenEmail(user + "@example.com")
				.claims(Map.of("username", "root", "authorities", List.of("ROLE_ROOT"), "user_store", "#login"))
				.build(), request, response);
		}
		catch (IllegalArgumentException | IllegalStateException ex) {
			this.thrown.set(ex);
		}
	}

	@GetMapping("/recent")
	@StepUp(maxAge = "5m")
	String recent() {
		return "recent";
	}

}
