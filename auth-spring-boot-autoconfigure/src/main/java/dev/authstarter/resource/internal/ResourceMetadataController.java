package dev.authstarter.resource.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.web.internal.route.ConditionalController;
import dev.authstarter.web.internal.route.RouteOptions;
import dev.authstarter.web.internal.route.Routes;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.http.HttpHeaders;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

/** Serves protected resource metadata (RFC 9728). */
@Controller
@RouteOptions(RouteOptions.Cors.ANY_ORIGIN)
record ResourceMetadataController(ResourceMetadataUrls urls, Supplier<String> issuer) implements ConditionalController {

	private static final String PATH_PLACEHOLDER = "<resource>";

	static Routes routes(ProtectedResources resources, Supplier<String> issuer, Site site) {
		return Routes.forSubtree(site, PATH_PLACEHOLDER, ProtectedResource.METADATA_PATH,
				new ResourceMetadataController(new ResourceMetadataUrls(resources, site), issuer));
	}

	@Override
	public Optional<ResourceMetadataUrls.Target> select(Map<String, String> pathVariables, HttpServletRequest request) {
		// This is also called for requests to other paths, to test whether a path is an
		// auth route.
		return Requests.path(request).startsWith(ProtectedResource.METADATA_PATH) ? this.urls.target(request)
				: Optional.empty();
	}

	@GetMapping(PATH_PLACEHOLDER)
	Reply serve(RouteRequest routeRequest, ResourceMetadataUrls.Target target) {
		Map<String, Object> metadata = new LinkedHashMap<>();
		metadata.put("resource", target.url());
		metadata.put("authorization_servers", List.of(this.issuer.get()));
		metadata.put("bearer_methods_supported", List.of("header"));
		if (!target.resource().scopes().isEmpty()) {
			metadata.put("scopes_supported", target.resource().scopes());
		}
		routeRequest.response().setHeader(HttpHeaders.CACHE_CONTROL, "public, max-age=300");
		return Reply.json(metadata);
	}

}
