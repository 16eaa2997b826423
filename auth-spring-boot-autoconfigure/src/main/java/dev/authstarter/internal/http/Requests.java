package dev.authstarter.internal.http;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import org.jspecify.annotations.Nullable;

import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.util.StringUtils;

/** Classifies requests and reads their parameters. */
public final class Requests {

	private static final Set<String> SAFE_METHODS = Set.of("GET", "HEAD", "OPTIONS", "TRACE");

	private Requests() {
	}

	/**
	 * Bypasses Spring Security's firewall, which mistakes some UTF-8 bytes for control
	 * characters and rejects the header.
	 */
	public static @Nullable String userAgent(HttpServletRequest request) {
		String agent = original(request).getHeader(HttpHeaders.USER_AGENT);
		return (agent != null) ? agent.replaceAll("\\p{Cc}", "?") : null;
	}

	public static boolean isPost(HttpServletRequest request) {
		return "POST".equals(request.getMethod());
	}

	/** A WebSocket handshake is a GET, but its messages can change state. */
	public static boolean isUnsafe(HttpServletRequest request) {
		return !SAFE_METHODS.contains(request.getMethod()) || isWebSocket(request);
	}

	public static boolean isWebSocket(HttpServletRequest request) {
		String upgrade = request.getHeader(HttpHeaders.UPGRADE);
		return upgrade != null && upgrade.toLowerCase(Locale.ROOT).contains("websocket");
	}

	/** Whether the response will be displayed as a page. */
	public static boolean isNavigation(HttpServletRequest request) {
		String mode = request.getHeader("Sec-Fetch-Mode");
		if (mode != null) {
			return mode.equals("navigate") || isServiceWorkerNavigation(request);
		}
		return accepts(request, MediaType.TEXT_HTML_VALUE) && request.getHeader("X-Requested-With") == null;
	}

	/**
	 * Whether the browser says that this is a script's call, an image, a frame or a
	 * prefetch.
	 */
	public static boolean isBackground(HttpServletRequest request) {
		String destination = request.getHeader("Sec-Fetch-Dest");
		boolean page = destination == null || destination.equals("document") || isServiceWorkerNavigation(request);
		return !page || request.getHeader("Sec-Purpose") != null;
	}

	/**
	 * A service worker's {@code fetch(event.request)} loses {@code Sec-Fetch-Dest}. It
	 * either keeps the mode {@code navigate}, which scripts cannot set, or changes it to
	 * {@code same-origin} and keeps a navigation's {@code Accept} header. The site's own
	 * frames then look the same.
	 */
	private static boolean isServiceWorkerNavigation(HttpServletRequest request) {
		String mode = request.getHeader("Sec-Fetch-Mode");
		return "empty".equals(request.getHeader("Sec-Fetch-Dest")) && ("navigate".equals(mode)
				|| ("same-origin".equals(mode) && accepts(request, MediaType.APPLICATION_XHTML_XML_VALUE)
						&& request.getHeader("X-Requested-With") == null));
	}

	/** As {@link #isNavigation}, but false for other clients that accept HTML. */
	public static boolean isBrowserNavigation(HttpServletRequest request) {
		// On plain http, browsers send only the second.
		return isNavigation(request) && (request.getHeader("Sec-Fetch-Mode") != null
				|| request.getHeader("Upgrade-Insecure-Requests") != null);
	}

	/**
	 * Whether a user action caused the request. A service worker drops {@code
	 * Sec-Fetch-User}, so its navigations count too.
	 */
	public static boolean isUserActivated(HttpServletRequest request) {
		return request.getHeader("Sec-Fetch-User") != null || isServiceWorkerNavigation(request);
	}

	public static boolean wantsJson(HttpServletRequest request) {
		return accepts(request, "json") && !accepts(request, MediaType.TEXT_HTML_VALUE);
	}

	private static boolean accepts(HttpServletRequest request, String type) {
		String accept = request.getHeader(HttpHeaders.ACCEPT);
		return accept != null && accept.contains(type);
	}

	public static boolean isForwarded(HttpServletRequest request) {
		HttpServletRequest original = original(request);
		return Collections.list(original.getHeaderNames())
			.stream()
			.map((name) -> name.toLowerCase(Locale.ROOT))
			.anyMatch((name) -> name.startsWith("x-forwarded-")
					|| Set.of("forwarded", "x-real-ip", "via").contains(name));
	}

	/** The container's request, without the wrappers of filters. */
	static HttpServletRequest original(HttpServletRequest request) {
		return (request instanceof HttpServletRequestWrapper wrapper)
				? original((HttpServletRequest) wrapper.getRequest()) : request;
	}

	public static Optional<String> field(HttpServletRequest request, String name) {
		return Optional.ofNullable(request.getParameter(name)).filter(StringUtils::hasLength);
	}

	/**
	 * As {@link #field}, for an email address or a phone number. Restores a plus sign
	 * that was not encoded in the query and so arrived as a space.
	 */
	public static Optional<String> address(HttpServletRequest request, String name) {
		Optional<String> rawWithPlus = Stream.of(Objects.toString(request.getQueryString(), "").split("&"))
			.filter((pair) -> pair.startsWith(name + "="))
			.findFirst()
			.filter((pair) -> pair.contains("+") && !pair.contains("%20"));
		return field(request, name).map((text) -> {
			if (rawWithPlus.isEmpty()) {
				return text;
			}
			return text.contains("@") ? text.strip().replace(' ', '+') : text.replaceFirst("^ (?=[1-9])", "+");
		});
	}

	public static Map<String, String> fields(HttpServletRequest request) {
		Map<String, String> fields = new LinkedHashMap<>();
		request.getParameterMap().forEach((name, values) -> fields.put(name, (values.length > 0) ? values[0] : ""));
		return fields;
	}

	/** The path inside the application, still encoded. */
	public static String path(HttpServletRequest request) {
		String uri = request.getRequestURI();
		return uri.substring(Math.min(request.getContextPath().length(), uri.length()));
	}

	public static Optional<String> bearerToken(HttpServletRequest request) {
		String header = request.getHeader(HttpHeaders.AUTHORIZATION);
		return StringUtils.startsWithIgnoreCase(header, "Bearer ") ? Optional.of(header.substring(7).strip())
				: Optional.empty();
	}

}
