package dev.authstarter.web.internal.route;

import java.util.Map;
import java.util.Optional;
import java.util.Set;

import dev.authstarter.internal.Origin;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.address.AddressForm;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;

/** The checks that a request must pass before it starts or continues a flow. */
public final class FlowPreconditions {

	/** Omitted from the URL when a posted form is turned into a redirect. */
	private static final Set<String> SECRET_FIELDS = Set.of("password", "repeat", "code", "action", "flow");

	private final Site site;

	public FlowPreconditions(Site site) {
		this.site = site;
	}

	/** Returns the response to send instead of running the flow, if a check fails. */
	public Optional<Reply> check(RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		if (!this.site.configured() && !Origin.isLoopback(request.getServerName())) {
			return Optional.of(Reply.error(ErrorCodes.BASE_URL_UNSET));
		}
		if (request.getMethod().equals("HEAD")) {
			return Optional.of(headResponse());
		}
		if (Requests.isBackground(request) && !Requests.isPost(request) && !isOwnScriptSendingAddress(routeRequest)) {
			return Optional.of(Reply.error(ErrorCodes.BACKGROUND_REQUEST));
		}
		return isOnLoopbackAlias(routeRequest) ? Optional.of(toBaseUrl(request)) : Optional.empty();
	}

	/**
	 * Like {@link #check}, and also rejects background POSTs. For routes that other sites
	 * may post to and that scripts have no reason to call.
	 */
	public Optional<Reply> checkNavigation(RouteRequest routeRequest) {
		return check(routeRequest).or(() -> Requests.isBackground(routeRequest.request())
				? Optional.of(Reply.error(ErrorCodes.BACKGROUND_REQUEST)) : Optional.empty());
	}

	/**
	 * HEAD requests come from link scanners and previews, and must not start a flow or
	 * consume a token.
	 */
	public static Reply headResponse() {
		return new Reply.Entity(ResponseEntity.ok().contentType(MediaType.TEXT_HTML).build());
	}

	private static boolean isOwnScriptSendingAddress(RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		return !routeRequest.foreign() && "empty".equals(request.getHeader("Sec-Fetch-Dest"))
				&& request.getHeader("Sec-Purpose") == null && AddressForm.isSubmitted(request);
	}

	/**
	 * A cookie set on 127.0.0.1 would be missing when the callback comes to localhost.
	 */
	private boolean isOnLoopbackAlias(RouteRequest routeRequest) {
		HttpServletRequest request = routeRequest.request();
		boolean browser = !Requests.isPost(request) || (Requests.isNavigation(request)
				&& request.getHeader(HttpHeaders.ORIGIN) != null && !routeRequest.foreign());
		return browser
				&& this.site
					.isLoopbackAlias(new Origin(request.getScheme(), request.getServerName(), request.getServerPort()))
				&& !Requests.isForwarded(request);
	}

	private Reply toBaseUrl(HttpServletRequest request) {
		Map<String, String> fields = Requests.fields(request);
		fields.keySet().removeAll(SECRET_FIELDS);
		return new Reply.Redirect(Urls.withQuery(this.site.url(Requests.path(request)), fields));
	}

}
