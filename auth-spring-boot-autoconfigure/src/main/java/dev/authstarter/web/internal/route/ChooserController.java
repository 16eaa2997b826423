package dev.authstarter.web.internal.route;

import java.util.Optional;

import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.Visit;
import dev.authstarter.signin.internal.step.Chooser;
import dev.authstarter.signin.internal.step.Shortcut;
import dev.authstarter.web.internal.reauthentication.ReauthenticationPage;
import dev.authstarter.web.internal.security.SessionResolver;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

/** Where signing in begins. */
@Controller
public final class ChooserController {

	private final Chooser chooser;

	private final FlowGate gate;

	private final SessionResolver sessions;

	private final RedirectTargets redirects;

	private final Shortcut shortcut;

	private final ReauthenticationPage reauthentication;

	public ChooserController(Chooser chooser, FlowGate gate, SessionResolver sessions, RedirectTargets redirects,
			Shortcut shortcut, ReauthenticationPage reauthentication) {
		this.reauthentication = reauthentication;
		this.chooser = chooser;
		this.gate = gate;
		this.sessions = sessions;
		this.redirects = redirects;
		this.shortcut = shortcut;
	}

	@GetMapping(Routes.SIGN_IN)
	Reply choose(Visit visit, HttpServletRequest request) {
		if (Requests.wantsJson(request)) {
			return Reply.json(this.chooser.urls(request));
		}
		return this.gate.check(visit).orElseGet(() -> {
			RequestSession found = this.sessions.resolve(request, visit.response(), false);
			Optional<Reply> confirmation = this.reauthentication.serve(visit, found);
			if (confirmation.isPresent()) {
				return confirmation.get();
			}
			// A named flow may be a client's; a prompt asks to sign in anew.
			boolean signedIn = Requests.field(request, "flow").isEmpty() && Requests.field(request, "prompt").isEmpty()
					&& found.decided().isPresent();
			return signedIn
					? new Reply.Redirect(
							this.redirects.resolveOrDefault(request.getParameter(RedirectTargets.PARAMETER)))
					: this.shortcut.take(visit).orElseGet(() -> this.chooser.show(visit));
		});
	}

}
