package dev.authstarter.web.internal.route;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.http.CrossSiteCheck;
import dev.authstarter.internal.http.RequestObservations;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.web.internal.page.LocaleNegotiator;
import dev.authstarter.web.internal.page.ProblemResponses;
import dev.authstarter.web.internal.page.ReplyWriter;
import dev.authstarter.web.internal.security.CorsPolicy;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.http.HttpHeaders;
import org.springframework.security.web.util.matcher.RequestMatcher;

/**
 * Dispatches to the controllers of the auth routes, as the last filter of their chain.
 */
public final class RoutesFilter implements Filter, RequestMatcher {

	private static final String MATCH = Route.class.getName();

	private final List<Routes> routes;

	private final List<RouteRestriction> restrictions;

	private final CorsPolicy cors;

	private final CrossSiteCheck crossSite;

	private final ReplyWriter writer;

	private final LocaleNegotiator locales;

	public RoutesFilter(List<Routes> routes, List<RouteRestriction> restrictions, CorsPolicy cors,
			CrossSiteCheck crossSite, ReplyWriter writer, LocaleNegotiator locales) {
		this.routes = routes;
		this.restrictions = restrictions;
		this.cors = cors;
		this.crossSite = crossSite;
		this.writer = writer;
		this.locales = locales;
	}

	@Override
	public boolean matches(HttpServletRequest request) {
		String path = Requests.path(request);
		for (Routes candidate : this.routes) {
			Optional<Route.Match> match = candidate.find(path, request);
			if (match.isPresent()) {
				request.setAttribute(MATCH, match.get());
				return true;
			}
		}
		return false;
	}

	/** Whether the request is for one of the starter's own routes. */
	public static boolean isRoute(HttpServletRequest request) {
		return request.getAttribute(MATCH) != null;
	}

	@Override
	public void doFilter(ServletRequest servletRequest, ServletResponse servletResponse, FilterChain chain)
			throws IOException {
		HttpServletRequest request = (HttpServletRequest) servletRequest;
		HttpServletResponse response = (HttpServletResponse) servletResponse;
		Route.Match match = (Route.Match) request.getAttribute(MATCH);
		Route route = match.route();
		RequestObservations.setRoute(request, route.pattern());
		boolean answered = switch (route.cors()) {
			case NONE -> false;
			case ALLOWED_ORIGINS -> this.cors.handle(request, response);
			case ANY_ORIGIN -> CorsPolicy.handleAnyOrigin(request, response);
		};
		if (answered) {
			return;
		}
		RouteRequest routeRequest = new RouteRequest(request, response, this.locales.resolve(request),
				this.crossSite.isCrossSite(request));
		if (!route.methods().contains(request.getMethod())) {
			methodNotAllowed(route, routeRequest);
			return;
		}
		try {
			RouteRequest checked = new RouteRequest(SizeLimitedRequest.of(request, match.maxKilobytes()), response,
					routeRequest.locale(), routeRequest.foreign());
			this.writer.write(route.serve(checked, match.argument(), this.restrictions), checked);
		}
		catch (RuntimeException ex) {
			this.writer.write(route.fail(ex, routeRequest), routeRequest);
			RequestObservations.recordIfServerError(request, response.getStatus(), ex);
		}
	}

	/** A browser gets here by reloading or bookmarking the URL of a form. */
	private void methodNotAllowed(Route route, RouteRequest routeRequest) throws IOException {
		routeRequest.response().setHeader(HttpHeaders.ALLOW, String.join(", ", route.methods()));
		if (Requests.isBrowserNavigation(routeRequest.request())) {
			this.writer.write(new Reply.View("error", 405, Map.of("error", ErrorCodes.INVALID_REQUEST)), routeRequest);
		}
		else {
			ProblemResponses.write(routeRequest.response(), 405, ErrorCodes.INVALID_REQUEST,
					"This route does not support the HTTP method.");
		}
	}

}
