package dev.authstarter.web.internal.route;

import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.handler.ProviderChooser;
import dev.authstarter.signin.internal.handler.SilentSignIn;
import dev.authstarter.web.internal.reauthentication.ReauthenticationPage;
import dev.authstarter.web.internal.security.SessionResolver;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

@Controller
public final class ChooserController {

	private final ProviderChooser chooser;

	private final FlowPreconditions preconditions;

	private final SessionResolver sessions;

	private final RedirectTargets redirects;

	private final SilentSignIn silentSignIn;

	private final ReauthenticationPage reauthentication;

	public ChooserController(ProviderChooser chooser, FlowPreconditions preconditions, SessionResolver sessions,
			RedirectTargets redirects, SilentSignIn silentSignIn, ReauthenticationPage reauthentication) {
		this.reauthentication = reauthentication;
		this.chooser = chooser;
		this.preconditions = preconditions;
		this.sessions = sessions;
		this.redirects = redirects;
		this.silentSignIn = silentSignIn;
	}

	@GetMapping(Routes.SIGN_IN)
	Reply choose(RouteRequest routeRequest, HttpServletRequest request) {
		if (Requests.wantsJson(request)) {
			return Reply.json(this.chooser.urls(request));
		}
		return this.preconditions.check(routeRequest).orElseGet(() -> {
			RequestSession found = this.sessions.resolve(request, routeRequest.response(), false);
			return this.reauthentication.serve(routeRequest, found).orElseGet(() -> signIn(routeRequest, found));
		});
	}

	private Reply signIn(RouteRequest routeRequest, RequestSession found) {
		HttpServletRequest request = routeRequest.request();
		// A named flow may belong to an OAuth client, and a prompt asks for a new
		// sign-in.
		if (Requests.field(request, "flow").isEmpty() && Requests.field(request, "prompt").isEmpty()
				&& found.sessionOrThrow().isPresent()) {
			return new Reply.Redirect(this.redirects.resolveOrDefault(request.getParameter(RedirectTargets.PARAMETER)));
		}
		return this.silentSignIn.attempt(routeRequest).orElseGet(() -> this.chooser.show(routeRequest));
	}

}
