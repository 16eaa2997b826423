package dev.authstarter.client.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.client.IssuerUnavailableException;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.internal.remote.CachedDocument;
import dev.authstarter.internal.remote.OutboundException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.web.internal.route.ConditionalController;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PostMapping;

/**
 * Signs a browser out here, and sends it on to the issuer (OpenID Connect RP-Initiated
 * Logout).
 */
@Controller
public final class SingleSignOutController implements ConditionalController {

	static final String PATH = "/logout";

	private static final Log logger = LogFactory.getLog(SingleSignOutController.class);

	private static final CachedDocument.Lifetimes AGES = new CachedDocument.Lifetimes(Duration.ofMinutes(5),
			ChronoUnit.FOREVER.getDuration(), Duration.ofSeconds(5), Duration.ofSeconds(5));

	private final ClientSettings settings;

	private final IdTokenHintCookie hint;

	private final ClientCookieSessions sessions;

	private final RedirectTargets redirects;

	private final Supplier<String> home;

	private final CachedDocument<Boolean> offered;

	/**
	 * The issuer's metadata is fetched at the first sign-out.
	 * @param home where a sign-out ends unless it names a target
	 */
	public SingleSignOutController(ClientSettings settings, IssuerHttp http, TokenCookies cookies,
			ClientCookieSessions sessions, RedirectTargets redirects, Supplier<String> home, Clock clock) {
		this.settings = settings;
		this.hint = cookies.hint();
		this.sessions = sessions;
		this.redirects = redirects;
		this.home = home;
		this.offered = new CachedDocument<>("The issuer's metadata", () -> isOffered(http), AGES, clock);
	}

	private static boolean isOffered(IssuerHttp http) {
		IssuerHttp.Response metadata = http.get("/.well-known/openid-configuration", Map.of());
		if (metadata.status() != 404 && !(metadata.isSuccess() && metadata.json().containsKey("issuer"))) {
			throw metadata.unusable();
		}
		boolean offered = metadata.json().containsKey("end_session_endpoint");
		if (!offered) {
			logger.warn(
					"auth.client.single-sign-out is on, but the issuer has no end_session_endpoint, so a sign-out ends only the session here. "
							+ "Set auth.issuer.single-sign-on at the issuer");
		}
		return offered;
	}

	/** The button's page, and a bearer token's sign-out, are as in every role. */
	@Override
	public Optional<?> select(Map<String, String> path, HttpServletRequest request) {
		return Optional.of(true).filter((any) -> Requests.isPost(request) && Requests.bearerToken(request).isEmpty());
	}

	@PostMapping(PATH)
	Reply signOut(RouteRequest routeRequest) {
		if (routeRequest.foreign()) {
			return Reply.error(ErrorCodes.CROSS_SITE);
		}
		HttpServletRequest request = routeRequest.request();
		this.sessions.signOut(request, routeRequest.response());
		String target = this.redirects.resolve(request.getParameter(RedirectTargets.PARAMETER)).orElseGet(this.home);
		String next = issuerTakesPart() ? endSessionUrl(target, request) : target;
		// A script's request would follow a redirect without the issuer's cookies.
		return Requests.isNavigation(request) ? new Reply.Redirect(next) : Reply.json(Map.of("location", next));
	}

	private boolean issuerTakesPart() {
		try {
			return this.offered.get();
		}
		catch (IssuerUnavailableException | OutboundException ex) {
			// Better the issuer's error page than to seem signed out everywhere.
			return true;
		}
	}

	private String endSessionUrl(String target, HttpServletRequest request) {
		Map<String, String> query = new LinkedHashMap<>();
		query.put("client_id", Objects.requireNonNull(this.settings.clientId()));
		query.put("post_logout_redirect_uri", target);
		this.hint.read(request).ifPresent((token) -> query.put("id_token_hint", token));
		return Urls.withQuery(this.settings.issuer() + "/end-session", query);
	}

}
