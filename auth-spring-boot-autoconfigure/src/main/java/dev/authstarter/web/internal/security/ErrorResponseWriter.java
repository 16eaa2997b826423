package dev.authstarter.web.internal.security;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.web.internal.page.LocaleNegotiator;
import dev.authstarter.web.internal.page.ProblemResponses;
import dev.authstarter.web.internal.page.ReplyWriter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.http.HttpHeaders;
import org.springframework.util.LinkedCaseInsensitiveMap;

/**
 * Writes errors for the application's routes: the error page for a browser, otherwise
 * problem details.
 */
public final class ErrorResponseWriter {

	private final ReplyWriter writer;

	private final Site site;

	private final LocaleNegotiator locales;

	public ErrorResponseWriter(ReplyWriter writer, Site site, LocaleNegotiator locales) {
		this.writer = writer;
		this.site = site;
		this.locales = locales;
	}

	/**
	 * Some HTTP libraries accept HTML by default, so a request with a bearer token or to
	 * an API for OAuth clients is not judged by {@code Accept} alone.
	 */
	public static boolean wantsPage(HttpServletRequest request) {
		return Requests.bearerToken(request).isEmpty() && (BearerChallenge.of(request).isPresent()
				? Requests.isBrowserNavigation(request) : Requests.isNavigation(request));
	}

	public void writeUnavailable(HttpServletRequest request, HttpServletResponse response) throws IOException {
		response.setHeader(HttpHeaders.RETRY_AFTER, "5");
		if (!wantsPage(request)) {
			ProblemResponses.write(response, 503, ErrorCodes.UNAVAILABLE,
					"Sessions cannot be checked right now. Try again shortly.");
			return;
		}
		Map<String, Object> model = new HashMap<>(Map.of("error", ErrorCodes.UNAVAILABLE));
		currentPagePath(request).ifPresent((path) -> model.put("retry", this.site.origin() + path));
		writePage(HttpServletResponse.SC_SERVICE_UNAVAILABLE, model, request, response);
	}

	void writeForbidden(HttpServletRequest request, HttpServletResponse response) throws IOException {
		writeForbidden(ErrorCodes.FORBIDDEN, "Access is denied for this session.", request, response);
	}

	public void writeForbidden(String code, String detail, HttpServletRequest request, HttpServletResponse response)
			throws IOException {
		if (wantsPage(request)) {
			writePage(403, Map.of("error", code), request, response);
		}
		else {
			ProblemResponses.write(response, 403, code, detail);
		}
	}

	void writePage(int status, Map<String, Object> model, HttpServletRequest request, HttpServletResponse response)
			throws IOException {
		this.writer.write(new Reply.View("error", status, model),
				new RouteRequest(request, response, this.locales.resolve(request), false));
	}

	/** The path of the page that was asked for, or of the one that posted the form. */
	public Optional<String> currentPagePath(HttpServletRequest request) {
		return pagePath(request, !Requests.isUnsafe(request), this.site)
			.filter((path) -> path.length() <= RedirectTargets.MAX_LENGTH);
	}

	/** The request's own path for a page load, else that of a same-origin referrer. */
	static Optional<String> pagePath(HttpServletRequest request, boolean pageLoad, Site site) {
		if (pageLoad) {
			String query = request.getQueryString();
			return Optional.of(site.prefix() + Requests.path(request) + ((query != null) ? "?" + query : ""));
		}
		String origin = site.origin().toString();
		return Optional.ofNullable(request.getHeader(HttpHeaders.REFERER))
			.filter((referrer) -> referrer.startsWith(origin + "/"))
			.map((referrer) -> referrer.substring(origin.length()));
	}

	/**
	 * Discards what the controller has written. Once it has obtained the writer, only a
	 * full reset frees the output stream, so the unrelated headers are restored
	 * afterwards.
	 */
	public static void discardBody(HttpServletResponse response) {
		Map<String, List<String>> headers = new LinkedCaseInsensitiveMap<>(Locale.ROOT);
		response.getHeaderNames().forEach((name) -> headers.put(name, List.copyOf(response.getHeaders(name))));
		List.of(HttpHeaders.CONTENT_TYPE, HttpHeaders.CONTENT_LENGTH, HttpHeaders.CONTENT_DISPOSITION,
				HttpHeaders.CONTENT_ENCODING, HttpHeaders.ETAG, HttpHeaders.LAST_MODIFIED)
			.forEach(headers::remove);
		response.reset();
		headers.forEach((name, values) -> values.forEach((value) -> response.addHeader(name, value)));
		response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store");
	}

}
