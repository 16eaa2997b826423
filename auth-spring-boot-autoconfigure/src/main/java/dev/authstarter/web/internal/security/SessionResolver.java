package dev.authstarter.web.internal.security;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

import dev.authstarter.internal.http.CrossSiteCheck;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionAuthentication;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.CookieSessions;
import dev.authstarter.session.internal.cookie.Impersonator;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.store.StoreUnavailableException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.log.LogMessage;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.util.function.SingletonSupplier;

/** Resolves a request's session from its bearer header, or else from its cookie. */
public final class SessionResolver {

	private static final Log logger = LogFactory.getLog(SessionResolver.class);

	/**
	 * Remembers that a bearer token authenticated the request, since a first {@code
	 * replace} turns the request's session into a cookie session.
	 */
	private static final String BEARER_AUTHENTICATED = SessionResolver.class.getName() + ".bearerAuthenticated";

	private final SessionVerifier verifier;

	private final CookieSessions cookies;

	private final CrossSiteCheck crossSite;

	private final Supplier<List<CredentialResolver>> credentialResolvers;

	private final Supplier<Impersonator> impersonator;

	public SessionResolver(SessionVerifier verifier, CookieSessions cookies, CrossSiteCheck crossSite,
			ObjectProvider<CredentialResolver> credentialResolvers, ObjectProvider<Impersonator> impersonator) {
		this.impersonator = SingletonSupplier.of(impersonator::getObject);
		this.verifier = verifier;
		this.cookies = cookies;
		this.crossSite = crossSite;
		this.credentialResolvers = SingletonSupplier.of(() -> credentialResolvers.orderedStream().toList());
	}

	/** For the auth routes, which write a renewed cookie immediately. */
	public RequestSession resolve(HttpServletRequest request, HttpServletResponse response, boolean renew) {
		if (SecurityContextHolder.getContext().getAuthentication() instanceof SessionAuthentication given) {
			adoptTestSession(given.session(), request);
		}
		return resolve(request, renew, (update) -> update.accept(response));
	}

	/**
	 * For a request that will set or clear the cookie. It is checked for CSRF even
	 * without a cookie, because a browser that withholds the cookie from a cross-site
	 * request still lets the response overwrite it.
	 */
	public RequestSession resolveForChange(HttpServletRequest request, HttpServletResponse response) {
		RequestSession found = resolve(request, response, false);
		if (found.bearer() && found.status() != RequestSession.Status.INVALID) {
			request.setAttribute(BEARER_AUTHENTICATED, true);
		}
		return (request.getAttribute(BEARER_AUTHENTICATED) == null && isCrossSiteWrite(request))
				? RequestSession.CROSS_SITE.saveTo(request) : found;
	}

	/**
	 * @param updates receives the cookie update if the session is renewed
	 */
	RequestSession resolve(HttpServletRequest request, boolean renew, Consumer<Consumer<HttpServletResponse>> updates) {
		return RequestSession.of(request).orElseGet(() -> check(request, renew, updates).saveTo(request));
	}

	private RequestSession check(HttpServletRequest request, boolean renew,
			Consumer<Consumer<HttpServletResponse>> updates) {
		Optional<String> bearer = Requests.bearerToken(FirewalledRequests.unwrap(request));
		try {
			if (bearer.isPresent()) {
				return of(verifyBearerToken(bearer.get(), request).orElse(null), true);
			}
			if (!this.cookies.isPresent(request)) {
				return RequestSession.ABSENT;
			}
			if (isCrossSiteWrite(request)) {
				return RequestSession.CROSS_SITE;
			}
			CookieSessions.Result result = this.cookies.read(request, renew);
			if (result.update() != null) {
				updates.accept(result.update());
			}
			VerifiedSession<?> session = result.session();
			boolean ended = session != null && session.impersonator() != null
					&& !this.impersonator.get().mayContinue(session.id(), session.impersonator());
			return of(ended ? null : session, false);
		}
		catch (StoreUnavailableException ex) {
			logger.debug(LogMessage.format("A session could not be checked: %s", ex.getMessage()));
			return new RequestSession(RequestSession.Status.UNAVAILABLE, null, bearer.isPresent());
		}
	}

	private Optional<VerifiedSession<?>> verifyBearerToken(String token, HttpServletRequest request) {
		for (CredentialResolver resolver : this.credentialResolvers.get()) {
			if (resolver.supports(token, request)) {
				return resolver.resolve(token, request);
			}
		}
		return this.verifier.verify(token);
	}

	/**
	 * Treats a test's session as a cookie session, unless the request has credentials of
	 * its own.
	 */
	void adoptTestSession(VerifiedSession<?> session, HttpServletRequest request) {
		if (RequestSession.of(request).isEmpty() && Requests.bearerToken(request).isEmpty()
				&& !this.cookies.isPresent(request)) {
			(isCrossSiteWrite(request) ? RequestSession.CROSS_SITE : RequestSession.valid(session, false))
				.saveTo(request);
		}
	}

	private boolean isCrossSiteWrite(HttpServletRequest request) {
		return Requests.isUnsafe(request) && this.crossSite.isCrossSite(request);
	}

	private static RequestSession of(@Nullable VerifiedSession<?> session, boolean bearer) {
		return new RequestSession((session != null) ? RequestSession.Status.VALID : RequestSession.Status.INVALID,
				session, bearer);
	}

}
