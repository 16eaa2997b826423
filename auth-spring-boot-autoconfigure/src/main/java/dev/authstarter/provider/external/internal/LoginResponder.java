package dev.authstarter.provider.external.internal;

import java.io.IOException;
import java.util.Optional;

import dev.authstarter.internal.http.CrossSiteCheck;
import dev.authstarter.internal.http.SavedRequests;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.handler.ExternalLoginHandler;
import dev.authstarter.signin.internal.handler.FlowFailureHandler;
import dev.authstarter.web.internal.page.LocaleNegotiator;
import dev.authstarter.web.internal.page.ReplyWriter;
import dev.authstarter.web.internal.route.RouteRestriction;
import dev.authstarter.web.internal.security.SessionResolver;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.security.web.savedrequest.NullRequestCache;
import org.springframework.security.web.savedrequest.RequestCache;

/** Takes a login through its flow in one of the application's requests, and responds. */
record LoginResponder(ExternalLoginHandler flows, SessionResolver sessions, CrossSiteCheck crossSite,
		LocaleNegotiator locales, ReplyWriter writer, ObjectProvider<RouteRestriction> restrictions) {

	void respond(ExternalLoginHandler.Login login, HttpServletRequest request, HttpServletResponse response)
			throws IOException {
		RouteRequest routeRequest = new RouteRequest(request, response, this.locales.resolve(request),
				this.crossSite.isCrossSite(request));
		try {
			Optional<Reply> refusal = this.restrictions.orderedStream()
				.flatMap((restriction) -> restriction.check(null, routeRequest).stream())
				.findFirst();
			if (refusal.isPresent()) {
				this.writer.write(refusal.get(), routeRequest);
				return;
			}
			this.sessions.resolve(request, response, false);
			Reply reply = this.flows.complete(login, routeRequest);
			// An old session that ended at its renewal would clear the new cookie.
			RequestSession.ABSENT.saveTo(request);
			this.writer.write(reply, routeRequest);
		}
		catch (RuntimeException ex) {
			this.writer.write(FlowFailureHandler.page(ex, login.provider(), request), routeRequest);
		}
	}

	/** Takes the page for which Spring Security began its login. */
	static Optional<String> takeSavedTarget(SecurityChainFields chain, HttpServletRequest request,
			HttpServletResponse response) {
		RequestCache cache = chain.find("requestCache", RequestCache.class)
			.findFirst()
			.orElseGet(NullRequestCache::new);
		return SavedRequests.takeTarget(cache, request, response);
	}

}
