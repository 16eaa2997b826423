package dev.authstarter.console.internal;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.factor.Factors;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.flow.Reauthentication;
import dev.authstarter.web.internal.security.SessionResolver;
import dev.authstarter.web.internal.security.StepUpService;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Admits a request to the console: it needs the user's own browser session, the console's
 * authority, and a recent sign-in with MFA.
 */
final class ConsoleAccess {

	private final StepUpService.Requirement requirement;

	private final SessionResolver resolver;

	private final SessionRepository sessions;

	private final SessionCodec codec;

	private final ConsoleAuthorities authorities;

	private final SessionRecords records;

	private final StepUpService stepUp;

	private final Factors factors;

	private final ConsolePages pages;

	ConsoleAccess(ConsoleProperties properties, SessionResolver resolver, SessionRepository sessions,
			SessionCodec codec, ConsoleAuthorities authorities, SessionRecords records, StepUpService stepUp,
			Factors factors, ConsolePages pages) {
		this.requirement = new StepUpService.Requirement(
				Settings.atLeastOneSecond(properties.maxAge(), "auth.console.max-age"), true);
		this.resolver = resolver;
		this.sessions = sessions;
		this.codec = codec;
		this.authorities = authorities;
		this.records = records;
		this.stepUp = stepUp;
		this.factors = factors;
		this.pages = pages;
	}

	/**
	 * Runs the handler for a member of staff, and otherwise answers with what is missing.
	 * @param returnTo the page to come back to after a sign-in or a step-up
	 */
	Reply admit(RouteRequest route, String returnTo, Function<StaffSession, Reply> handler) {
		RequestSession found = resolve(route);
		// The row is read on each request, so a revocation on another node counts at
		// once.
		SessionRow row = found.sessionOrThrow().flatMap((session) -> this.sessions.findById(session.id())).orElse(null);
		if (row == null) {
			return this.pages.unauthenticated(found, route.request(), returnTo);
		}
		if (impersonator(route).isPresent()) {
			return this.pages.impersonating();
		}
		if (found.bearer() || !isOwnBrowserSession(row)) {
			throw ConsoleException.forbidden("The support console needs your own browser session.");
		}
		Set<String> current = currentAuthorities(row);
		if (!this.stepUp.isSatisfied(this.requirement, row.assurance())) {
			return challenge(row, route.request(), returnTo);
		}
		return handler.apply(new StaffSession(row.subject(), current, route));
	}

	/** The actor, if the request's session is an impersonation. */
	Optional<String> impersonator(RouteRequest route) {
		return resolve(route).sessionOrThrow().flatMap(VerifiedSession::actor);
	}

	private RequestSession resolve(RouteRequest route) {
		return this.resolver.resolve(route.request(), route.response(), !Requests.isPost(route.request()));
	}

	private boolean isOwnBrowserSession(SessionRow row) {
		return row.delivery() == SessionRow.Delivery.COOKIE && !row.actsForAnotherSubject()
				&& !this.codec.isPathRestricted(row);
	}

	/**
	 * A session's record is as old as its last renewal, so an authority counts only if
	 * the application still grants it too.
	 */
	private Set<String> currentAuthorities(SessionRow row) {
		Set<String> current = new HashSet<>(this.authorities.reachableFrom(this.authorities.of(row)));
		if (!this.authorities.grantAccess(current)) {
			throw ConsoleException.forbidden("Your account does not have access to the support console.");
		}
		current.retainAll(
				this.authorities.reachableFrom(this.records.refresh(row).map(this.authorities::of).orElse(Set.of())));
		this.records.find(row.subject())
			.ifPresent((record) -> current.retainAll(this.authorities.reachableFrom(this.authorities.of(record))));
		if (!this.authorities.grantAccess(current)) {
			throw ConsoleException.forbidden("Your account no longer has access to the support console.");
		}
		return current;
	}

	private Reply challenge(SessionRow row, HttpServletRequest request, String returnTo) {
		if (!row.assurance().hasSecondFactor() && this.factors.list(row.subject()).isEmpty()) {
			return this.pages.factorRequired(returnTo);
		}
		return this.stepUp.challenge(this.requirement, row.assurance(), request,
				new StepUpService.Prompt(Reauthentication.STEP_UP, returnTo, this.pages.homeUrl()));
	}

}
