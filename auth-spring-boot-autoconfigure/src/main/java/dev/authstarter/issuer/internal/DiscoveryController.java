package dev.authstarter.issuer.internal;

import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.openid.connect.sdk.SubjectType;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import dev.authstarter.internal.Site;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.token.internal.LocalKeys;
import dev.authstarter.token.internal.VerifyingKey;
import dev.authstarter.web.internal.route.JwkSetController;
import dev.authstarter.web.internal.route.RouteOptions;

import org.springframework.http.HttpHeaders;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

/** Serves the discovery document (RFC 8414, OpenID Connect Discovery §3). */
@Controller
@RouteOptions(RouteOptions.Cors.ANY_ORIGIN)
final class DiscoveryController {

	private static final String OAUTH = "/.well-known/oauth-authorization-server";

	private final Site site;

	private final LocalKeys keys;

	private final List<ProviderMetadataCustomizer> customizers;

	DiscoveryController(Site site, LocalKeys keys, List<ProviderMetadataCustomizer> customizers) {
		this.site = site;
		this.keys = keys;
		this.customizers = customizers;
	}

	/**
	 * RFC 8414 §3 puts the issuer's path after the well-known part. The form with the
	 * prefix is for a proxy to pass on.
	 */
	static Map<String, String> rootPaths(Site site) {
		return Map.of("<base path>", OAUTH + site.basePath(), "<full path>", OAUTH + site.prefix() + site.basePath());
	}

	@GetMapping({ "/.well-known/openid-configuration", OAUTH, "<base path>", "<full path>" })
	Reply serve(RouteRequest routeRequest) {
		OIDCProviderMetadata metadata = new OIDCProviderMetadata(new Issuer(this.site.issuer()),
				new ArrayList<>(List.of(SubjectType.PUBLIC)), route(JwkSetController.PATH));
		metadata.setAuthorizationEndpointURI(route("/authorize"));
		metadata.setTokenEndpointURI(route("/token"));
		metadata.setUserInfoEndpointURI(route("/userinfo"));
		metadata.setRevocationEndpointURI(route("/revoke"));
		metadata.setIntrospectionEndpointURI(route("/introspect"));
		metadata.setIDTokenJWSAlgs(this.keys.published()
			.stream()
			.map(VerifyingKey::algorithm)
			// RS512 keys are imported from OpenAuth, and only verify.
			.filter((algorithm) -> !JWSAlgorithm.RS512.equals(algorithm))
			.distinct()
			.toList());
		this.customizers.forEach((customizer) -> customizer.customize(metadata));
		routeRequest.response().setHeader(HttpHeaders.CACHE_CONTROL, "public, max-age=300");
		return Reply.json(new TreeMap<>(metadata.toJSONObject()));
	}

	private URI route(String path) {
		return URI.create(this.site.route(path));
	}

}
