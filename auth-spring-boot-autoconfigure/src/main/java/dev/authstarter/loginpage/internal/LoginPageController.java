package dev.authstarter.loginpage.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.SavedRequests;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.web.PageContext;
import dev.authstarter.web.internal.route.ConditionalController;
import dev.authstarter.web.internal.security.LoginPage;
import dev.authstarter.web.internal.security.MvcHandlerLookup;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.security.web.savedrequest.HttpSessionRequestCache;
import org.springframework.security.web.savedrequest.RequestCache;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;

/** Leads the links and forms that were written for {@code formLogin} to sign-in. */
@Controller
final class LoginPageController implements ConditionalController {

	static final String PATH = "<login>";

	private static final Log logger = LogFactory.getLog(LoginPageController.class);

	private static final String SIGNED_OUT = "signed_out";

	private final RequestCache savedRequests = new HttpSessionRequestCache();

	private final Set<String> warnings = ConcurrentHashMap.newKeySet();

	private final LoginPage page;

	private final List<String> providers;

	private final Supplier<ConfiguredSpringLogins> logins;

	private final MvcHandlerLookup handlers;

	private final Site site;

	private final RedirectTargets redirects;

	LoginPageController(LoginPage page, List<String> providers, Supplier<ConfiguredSpringLogins> logins,
			MvcHandlerLookup handlers, Site site, RedirectTargets redirects) {
		this.page = page;
		this.providers = providers;
		this.logins = logins;
		this.handlers = handlers;
		this.site = site;
		this.redirects = redirects;
	}

	@Override
	public Optional<?> select(Map<String, String> path, HttpServletRequest request) {
		boolean ours = switch (request.getMethod()) {
			case "GET", "HEAD" -> !this.logins.get().page() && !this.page.signInPages().contains(this.page.path());
			case "POST" -> !this.logins.get().form() && !String.valueOf(request.getContentType()).contains("json");
			default -> false;
		};
		return (ours && !this.page.path().equals(this.site.signInPath())) ? Optional.of(true) : Optional.empty();
	}

	@GetMapping(PATH)
	Reply show(RouteRequest routeRequest, HttpServletRequest request) {
		if (this.handlers.hasController(request)) {
			warnOnce("Your controller for %1$s is not used. To keep its page, set auth.ui.pages.login: %1$s");
		}
		return toSignIn(routeRequest, request);
	}

	/** Anybody can cause these warnings. */
	private void warnOnce(String message) {
		if (this.warnings.add(message)) {
			logger.warn(message.formatted(this.page.path()));
		}
	}

	private Reply toSignIn(RouteRequest routeRequest, HttpServletRequest request) {
		String url = Urls.withQuery(this.site.signInUrl(), RedirectTargets.PARAMETER,
				this.redirects.requested(request).or(() -> takeSavedTarget(routeRequest)).orElse(null));
		return new Reply.Redirect(
				Urls.withQuery(url, SIGNED_OUT, (request.getParameter("logout") != null) ? "true" : null));
	}

	/** The page for which an application's own entry point has sent the browser here. */
	private Optional<String> takeSavedTarget(RouteRequest routeRequest) {
		return SavedRequests.takeTarget(this.savedRequests, routeRequest.request(), routeRequest.response())
			.filter((target) -> this.redirects.resolve(target).isPresent());
	}

	/** Confirms a logout on the sign-in page, as Spring Security's own page does. */
	static void addSignedOutNotice(PageContext page) {
		if (List.of("login", "chooser").contains(page.name()) && page.request().getParameter(SIGNED_OUT) != null) {
			page.model().put("signedOut", true);
		}
	}

	/**
	 * A form with Spring Security's field names is posted on to the provider, on the same
	 * origin. Any other field could hold a password, and would be kept as a parameter of
	 * the sign-in.
	 */
	@PostMapping(PATH)
	Reply submit(RouteRequest routeRequest, HttpServletRequest request) {
		if (routeRequest.foreign()) {
			return Reply.error(ErrorCodes.CROSS_SITE);
		}
		if (this.providers.size() != 1 || request.getParameter("username") == null
				|| request.getParameter("password") == null) {
			warnOnce("A form posted to %s was sent back to sign-in. "
					+ "It needs the fields 'username' and 'password', and exactly one spring-security provider.");
			return toSignIn(routeRequest, request);
		}
		return new Reply.Entity(ResponseEntity.status(HttpStatus.TEMPORARY_REDIRECT)
			.header(HttpHeaders.LOCATION, this.site.route("/" + this.providers.get(0) + "/authorize"))
			.build());
	}

}
