package dev.authstarter.web.internal.security;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.core.io.ResourceLoader;
import org.springframework.http.server.PathContainer;
import org.springframework.security.web.util.matcher.RequestMatcher;
import org.springframework.web.servlet.handler.AbstractUrlHandlerMapping;
import org.springframework.web.servlet.resource.ResourceHandlerUtils;
import org.springframework.web.servlet.resource.ResourceHttpRequestHandler;
import org.springframework.web.util.ServletRequestPathUtils;
import org.springframework.web.util.UriUtils;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;

/**
 * Matches requests for the styles, scripts, images, fonts and crawler files in Boot's
 * static locations. It checks which handler would serve the request, so a controller
 * under {@code /images/**} stays protected.
 */
public final class PublicResourceRequestMatcher implements RequestMatcher {

	private static final Pattern CONTENT_VERSION = Pattern.compile("-\\p{XDigit}{32}(?=\\.\\w+$)");

	private static final Pattern ASSET = Pattern.compile(
			".*\\.(css|js|mjs|wasm|png|apng|jpe?g|gif|webp|avif|svg|ico|bmp|woff2?|ttf|otf|eot|webmanifest)",
			Pattern.CASE_INSENSITIVE);

	/** Crawlers and browsers fetch these without cookies. */
	private static final Pattern SITE_FILE = Pattern.compile(
			"(robots|humans|security|ads|app-ads)\\.txt|sitemap[\\w-]*\\.xml|browserconfig\\.xml|manifest\\.json|\\.well-known/.+");

	private final PathPattern pathPattern;

	private final List<String> locations;

	private final ResourceLoader resources;

	private final MvcHandlerLookup handlers;

	public PublicResourceRequestMatcher(String pathPattern, List<String> locations, ResourceLoader resources,
			MvcHandlerLookup handlers) {
		this.pathPattern = PathPatternParser.defaultInstance
			.parse(PathPatternParser.defaultInstance.initFullPathPattern(pathPattern));
		this.locations = locations;
		this.resources = resources;
		this.handlers = handlers;
	}

	@Override
	public boolean matches(HttpServletRequest request) {
		boolean reads = request.getMethod().equals("GET") || request.getMethod().equals("HEAD");
		if (!reads) {
			return false;
		}
		HttpServletRequest probe = new IsolatedAttributesRequest(request);
		return this.handlers.find(probe)
			.filter((found) -> found.chain().getHandler() instanceof ResourceHttpRequestHandler handler
					&& found.mapping() instanceof AbstractUrlHandlerMapping urls
					&& isPublic(probe, handler, urls.getHandlerMap()))
			.isPresent();
	}

	/**
	 * Excludes the application's own resource handlers, which may serve private files
	 * such as uploads.
	 */
	private boolean isPublic(HttpServletRequest probe, Object handler, Map<String, Object> handlers) {
		PathContainer path = ServletRequestPathUtils.getParsedRequestPath(probe).pathWithinApplication();
		// An authorized request is being answered with this file, as "/" is with
		// index.html.
		boolean view = probe.getDispatcherType() == DispatcherType.FORWARD
				|| probe.getDispatcherType() == DispatcherType.INCLUDE;
		if (handler.equals(handlers.get("/webjars/**"))) {
			return view || ASSET.matcher(path.value()).matches();
		}
		String file = UriUtils.decode(this.pathPattern.extractPathWithinPattern(path).value(), StandardCharsets.UTF_8);
		return handler.equals(handlers.get(this.pathPattern.getPatternString()))
				&& (view || ASSET.matcher(file).matches() || SITE_FILE.matcher(file).matches())
				&& !ResourceHandlerUtils.shouldIgnoreInputPath(file)
				&& (exists(file) || exists(CONTENT_VERSION.matcher(file).replaceFirst("")));
	}

	private boolean exists(String path) {
		return this.locations.stream().anyMatch((location) -> this.resources.getResource(location + path).isReadable());
	}

}
