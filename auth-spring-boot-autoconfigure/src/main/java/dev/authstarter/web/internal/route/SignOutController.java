package dev.authstarter.web.internal.route;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.AllowImpersonation;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.CookieSessions;
import dev.authstarter.session.internal.cookie.HttpSessionBinding;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.cookie.SignOutParticipant;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.token.internal.ResourceTokens;
import dev.authstarter.web.internal.security.SessionResolver;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;

@Controller
public final class SignOutController {

	private static final String PATH = "/logout";

	private final Site site;

	private final SessionResolver sessions;

	private final CookieSessions cookies;

	private final RedirectTargets redirects;

	private final Supplier<List<SignOutParticipant>> participants;

	private final boolean homeIsPublic;

	public SignOutController(Site site, SessionResolver sessions, CookieSessions cookies, RedirectTargets redirects,
			Supplier<List<SignOutParticipant>> participants, boolean homeIsPublic) {
		this.site = site;
		this.sessions = sessions;
		this.cookies = cookies;
		this.redirects = redirects;
		this.participants = SingletonSupplier.of(participants);
		this.homeIsPublic = homeIsPublic;
	}

	@AllowImpersonation
	@GetMapping(PATH)
	Reply confirm(RouteRequest routeRequest, HttpServletRequest request) {
		RequestSession found = this.sessions.resolve(request, routeRequest.response(), false);
		VerifiedSession<?> session = found.session();
		boolean hasSession = session != null || found.status() == RequestSession.Status.UNAVAILABLE;
		List<SignOutParticipant> signedIn = this.participants.get()
			.stream()
			.filter((participant) -> participant.isSignedIn(request, routeRequest.response()))
			.toList();
		boolean everywhere = signedIn.stream().anyMatch(SignOutParticipant::endsClientSessions);
		boolean othersStay = session != null && !everywhere
				&& this.participants.get().stream().anyMatch((other) -> other.leavesClientSessions(session.id()));
		Reply.View page = Reply.page("logout")
			.with("action", this.site.route(PATH))
			.with("signedIn", hasSession || !signedIn.isEmpty())
			.with("everywhere", everywhere)
			.with("othersStay", othersStay)
			.with("pending", !hasSession && !everywhere && !signedIn.isEmpty());
		return target(request).map((url) -> page.with("redirectTo", url)).orElse(page);
	}

	@AllowImpersonation
	@PostMapping(PATH)
	Reply signOut(RouteRequest routeRequest, HttpServletRequest request) {
		Optional<String> bearer = Requests.bearerToken(request);
		if (routeRequest.foreign() && bearer.isEmpty()) {
			return Reply.error(ErrorCodes.CROSS_SITE);
		}
		if (bearer.isPresent() && ResourceTokens.hasResourceTokenType(bearer.get())) {
			return Reply.error(ErrorCodes.FORBIDDEN).with("detail", ResourceTokens.SIGN_OUT_NOT_ALLOWED);
		}
		this.sessions.resolve(request, routeRequest.response(), false);
		this.cookies.signOut(request, routeRequest.response());
		HttpSessionBinding.of(request).signedOut(request, routeRequest.response());
		Optional<String> target = target(request);
		if (target.isEmpty() && !Requests.isNavigation(request)) {
			return new Reply.Entity(ResponseEntity.noContent().build());
		}
		// A protected home page would start the next sign-in, which a single provider
		// could complete without any interaction.
		return new Reply.Redirect(target.orElse(this.homeIsPublic ? this.site.url("/") : this.site.route(PATH)));
	}

	private Optional<String> target(HttpServletRequest request) {
		return this.redirects.resolve(request.getParameter(RedirectTargets.PARAMETER));
	}

}
