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
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.cookie.SignOutParticipant;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.token.internal.ResourceTokens;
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
	Reply describe(RouteRequest routeRequest) {
		Map<String, Object> body = new LinkedHashMap<>(Map.of("type", SessionContext.PUBLIC));
		this.sessions.resolve(routeRequest.request(), routeRequest.response(), true)
			.sessionOrThrow()
			.ifPresent((session) -> {
				body.put("type", session.type());
				body.put("properties", new RawValue(this.codec.propertiesOf(session.properties())));
				body.put("subject", session.subject());
				body.put("expiresAt", session.expiresAt().toString());
			});
		return Reply.json(body);
	}

	@GetMapping("/logout")
	Reply button(RouteRequest routeRequest) {
		RequestSession found = this.sessions.resolve(routeRequest.request(), routeRequest.response(), false);
		boolean hasSession = found.status() == RequestSession.Status.VALID
				|| found.status() == RequestSession.Status.UNAVAILABLE;
		List<SignOutParticipant> scopes = (this.cookies instanceof LocalCookieSessions own) ? own.signOutParticipants()
				: List.of();
		List<SignOutParticipant> others = scopes.stream()
			.filter((scope) -> scope.isSignedIn(routeRequest.request(), routeRequest.response()))
			.toList();
		boolean othersStay = found.status() == RequestSession.Status.VALID && found.sessionOrThrow()
			.filter((session) -> scopes.stream().anyMatch((scope) -> scope.leavesClientSessions(session.id())))
			.isPresent();
		boolean everywhere = others.stream().anyMatch(SignOutParticipant::endsClientSessions);
		Reply.View page = Reply.page("logout")
			.with("action", this.site.route("/logout"))
			.with("signedIn", hasSession || !others.isEmpty())
			.with("everywhere", everywhere)
			.with("othersStay", othersStay && !everywhere)
			.with("pending", !hasSession && !everywhere && !others.isEmpty());
		return target(routeRequest).map((url) -> page.with("redirectTo", url)).orElse(page);
	}

	@PostMapping("/logout")
	Reply signOut(RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		if (routeRequest.foreign() && Requests.bearerToken(request).isEmpty()) {
			return Reply.error(ErrorCodes.CROSS_SITE);
		}
		if (Requests.bearerToken(request).filter(ResourceTokens::hasResourceTokenType).isPresent()) {
			return Reply.error(ErrorCodes.FORBIDDEN).with("detail", ResourceTokens.SIGN_OUT_NOT_ALLOWED);
		}
		this.sessions.resolve(request, routeRequest.response(), false);
		this.cookies.signOut(request, routeRequest.response());
		// A closed home page would start the next sign-in, and with one provider finish
		// it unasked.
		String home = this.homeIsPublic ? this.site.url("/") : this.site.route("/logout");
		return target(routeRequest).or(() -> Requests.isNavigation(request) ? Optional.of(home) : Optional.empty())
			.<Reply>map(Reply.Redirect::new)
			.orElseGet(() -> new Reply.Entity(ResponseEntity.noContent().build()));
	}

	private Optional<String> target(RouteRequest routeRequest) {
		return this.redirects.resolve(routeRequest.request().getParameter(RedirectTargets.PARAMETER));
	}

}
