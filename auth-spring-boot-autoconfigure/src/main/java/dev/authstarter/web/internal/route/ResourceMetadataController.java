package dev.authstarter.web.internal.route;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.Visit;
import dev.authstarter.web.internal.resource.ProtectedResource;
import dev.authstarter.web.internal.resource.ProtectedResources;
import dev.authstarter.web.internal.resource.ResourceUrls;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.http.HttpHeaders;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

/** A protected resource's metadata (RFC 9728). */
@Controller
@Callers(Callers.Scripts.OF_ANY_SITE)
public final class ResourceMetadataController implements Selective {

	private static final String PLACE = "<resource>";

	private final ResourceUrls urls;

	private final Supplier<String> issuer;

	private ResourceMetadataController(ResourceUrls urls, Supplier<String> issuer) {
		this.urls = urls;
		this.issuer = issuer;
	}

	public static Routes routes(ProtectedResources resources, Supplier<String> issuer, Site site) {
		return Routes.forSubtree(site, PLACE, ProtectedResource.METADATA_PATH,
				new ResourceMetadataController(new ResourceUrls(resources, site), issuer));
	}

	@Override
	public Optional<ResourceUrls.Target> select(Map<String, String> pathVariables, HttpServletRequest request) {
		// A request for another path asks only whether this one is a route.
		return Requests.path(request).startsWith(ProtectedResource.METADATA_PATH) ? this.urls.target(request)
				: Optional.empty();
	}

	@GetMapping(PLACE)
	Reply serve(Visit visit, ResourceUrls.Target target) {
		Map<String, Object> metadata = new LinkedHashMap<>();
		metadata.put("resource", target.url());
		metadata.put("authorization_servers", List.of(this.issuer.get()));
		metadata.put("bearer_methods_supported", List.of("header"));
		if (!target.resource().scopes().isEmpty()) {
			metadata.put("scopes_supported", target.resource().scopes());
		}
		visit.response().setHeader(HttpHeaders.CACHE_CONTROL, "public, max-age=300");
		return Reply.json(metadata);
	}

}
