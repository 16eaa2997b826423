package dev.authstarter.loginpage.internal;

import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.internal.Site;
import dev.authstarter.session.AllowImpersonation;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.web.internal.route.ConditionalController;
import dev.authstarter.web.internal.security.MvcHandlerLookup;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

/**
 * Serves {@code /login?logout}, where Spring Security's logout ends by default, if
 * nothing else does. It does not lead to sign-in, which a single provider could complete
 * without any interaction.
 */
@Controller
record LogoutTargetController(Supplier<ConfiguredSpringLogins> logins, MvcHandlerLookup handlers,
		Site site) implements ConditionalController {

	static final String PATH = "<logout-target>";

	@Override
	public Optional<?> select(Map<String, String> path, HttpServletRequest request) {
		boolean ours = request.getMethod().equals("GET") && "logout".equals(request.getQueryString())
				&& !this.logins.get().page() && !this.handlers.hasController(request);
		return ours ? Optional.of(true) : Optional.empty();
	}

	@AllowImpersonation
	@GetMapping(PATH)
	Reply signedOut() {
		return new Reply.Redirect(this.site.route("/logout"));
	}

}
