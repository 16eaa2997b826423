package dev.authstarter.web.internal.route;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.SessionContext;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.cookie.CookieSessions;
import dev.authstarter.session.internal.cookie.OwnCookieSessions;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.cookie.SignOutScope;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.Visit;
import dev.authstarter.web.internal.resource.ResourceToken;
import dev.authstarter.web.internal.security.SessionResolver;
import jakarta.servlet.http.HttpServletRequest;
import tools.jackson.databind.util.RawValue;

import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;

/** {@code /session} and {@code /logout}, which every role has. */
@Controller
public final class SessionController {

	private final Site site;

	private final SessionResolver sessions;

	private final CookieSessions cookies;

	private final SessionCodec codec;

	private final RedirectTargets redirects;

	private final boolean homeIsPublic;

	public SessionController(Site site, SessionResolver sessions, CookieSessions cookies, SessionCodec codec,
			RedirectTargets redirects, boolean homeIsPublic) {
		this.site = site;
		this.sessions = sessions;
		this.cookies = cookies;
		this.codec = codec;
		this.redirects = redirects;
		this.homeIsPublic = homeIsPublic;
	}

	@GetMapping("/session")
	Reply describe(Visit visit) {
		Map<String, Object> body = new LinkedHashMap<>(Map.of("type", SessionContext.PUBLIC));
		this.sessions.resolve(visit.request(), visit.response(), true).decided().ifPresent((session) -> {
			body.put("type", session.type());
			body.put("properties", new RawValue(this.codec.propertiesOf(session.properties())));
			body.put("subject", session.subject());
			body.put("expiresAt", session.expiresAt().toString());
		});
		return Reply.json(body);
	}

	@GetMapping("/logout")
	Reply button(Visit visit) {
		RequestSession found = this.sessions.resolve(visit.request(), visit.response(), false);
		boolean hasSession = found.status() == RequestSession.Status.VALID
				|| found.status() == RequestSession.Status.UNAVAILABLE;
		List<SignOutScope> scopes = (this.cookies instanceof OwnCookieSessions own) ? own.signOutScopes() : List.of();
		List<SignOutScope> others = scopes.stream()
			.filter((scope) -> scope.isSignedIn(visit.request(), visit.response()))
			.toList();
		boolean othersStay = found.status() == RequestSession.Status.VALID && found.decided()
			.filter((session) -> scopes.stream().anyMatch((scope) -> scope.leavesClients(session.id())))
			.isPresent();
		boolean everywhere = others.stream().anyMatch(SignOutScope::reachesClients);
		Reply.View page = Reply.page("logout")
			.with("action", this.site.route("/logout"))
			.with("signedIn", hasSession || !others.isEmpty())
			.with("everywhere", everywhere)
			.with("othersStay", othersStay && !everywhere)
			.with("pending", !hasSession && !everywhere && !others.isEmpty());
		return target(visit).map((url) -> page.with("redirectTo", url)).orElse(page);
	}

	@PostMapping("/logout")
	Reply signOut(Visit visit) {
		HttpServletRequest request = visit.request();
		if (visit.foreign() && Requests.bearerToken(request).isEmpty()) {
			return Reply.error(ErrorCodes.CROSS_SITE);
		}
		if (Requests.bearerToken(request).filter(ResourceToken::seemsOne).isPresent()) {
			return Reply.error(ErrorCodes.FORBIDDEN).with("detail", ResourceToken.NO_SIGN_OUT);
		}
		this.sessions.resolve(request, visit.response(), false);
		this.cookies.signOut(request, visit.response());
		// A closed home page would start the next sign-in, and with one provider finish
		// it unasked.
		String home = this.homeIsPublic ? this.site.url("/") : this.site.route("/logout");
		return target(visit).or(() -> Requests.isNavigation(request) ? Optional.of(home) : Optional.empty())
			.<Reply>map(Reply.Redirect::new)
			.orElseGet(() -> new Reply.Entity(ResponseEntity.noContent().build()));
	}

	private Optional<String> target(Visit visit) {
		return this.redirects.resolve(visit.request().getParameter(RedirectTargets.PARAMETER));
	}

}
