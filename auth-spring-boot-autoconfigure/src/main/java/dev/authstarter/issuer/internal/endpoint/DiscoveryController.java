package dev.authstarter.issuer.internal.endpoint;

import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.oauth2.sdk.GrantType;
import com.nimbusds.oauth2.sdk.ResponseMode;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.auth.ClientAuthenticationMethod;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.openid.connect.sdk.SubjectType;
import com.nimbusds.openid.connect.sdk.claims.ACR;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import dev.authstarter.internal.Site;
import dev.authstarter.issuer.ListedClient;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.ClientAssertionVerifier;
import dev.authstarter.issuer.internal.protocol.IssuerSettings;
import dev.authstarter.issuer.internal.token.ClientTokenService;
import dev.authstarter.issuer.internal.token.StandardClaims;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.token.internal.LocalKeys;
import dev.authstarter.token.internal.VerifyingKey;
import dev.authstarter.web.internal.route.JwkSetController;
import dev.authstarter.web.internal.route.RouteOptions;

import org.springframework.http.HttpHeaders;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

/**
 * The one document behind both discovery URLs (RFC 8414, OpenID Connect Discovery §3).
 */
@Controller
@RouteOptions(RouteOptions.Cors.ANY_ORIGIN)
public final class DiscoveryController {

	private static final String OAUTH = "/.well-known/oauth-authorization-server";

	private final Site site;

	private final LocalKeys keys;

	private final IssuerSettings settings;

	private final List<ListedClient> clients;

	private final ThirdPartyMetadata thirdParties;

	private final List<ProviderMetadataCustomizer> customizers;

	public DiscoveryController(Site site, LocalKeys keys, IssuerSettings settings, List<ListedClient> clients,
			ThirdPartyMetadata thirdParties, List<ProviderMetadataCustomizer> customizers) {
		this.customizers = customizers;
		this.thirdParties = thirdParties;
		this.site = site;
		this.keys = keys;
		this.settings = settings;
		this.clients = clients;
	}

	/**
	 * RFC 8414 §3 puts the issuer's path last. The form with the prefix is for a proxy to
	 * pass on.
	 */
	public static Map<String, String> places(Site site) {
		return Map.of("<path last>", OAUTH + site.basePath(), "<whole path last>",
				OAUTH + site.prefix() + site.basePath());
	}

	@GetMapping({ "/.well-known/openid-configuration", OAUTH, "<path last>", "<whole path last>" })
	Reply serve(RouteRequest routeRequest) {
		OIDCProviderMetadata metadata = new OIDCProviderMetadata(new Issuer(this.site.issuer()),
				(this.thirdParties.hasStrangers() || this.clients.stream().anyMatch(ListedClient::needsConsent))
						? List.of(SubjectType.PUBLIC, SubjectType.PAIRWISE) : List.of(SubjectType.PUBLIC),
				route(JwkSetController.PATH));
		metadata.setAuthorizationEndpointURI(route("/authorize"));
		metadata.setTokenEndpointURI(route("/token"));
		metadata.setUserInfoEndpointURI(route("/userinfo"));
		metadata.setRevocationEndpointURI(route("/revoke"));
		metadata.setIntrospectionEndpointURI(route("/introspect"));
		describeFlows(metadata);
		describeAuthentication(metadata);
		describeSignIn(metadata);
		this.thirdParties.addTo(metadata, this.site);
		this.customizers.forEach((customizer) -> customizer.customize(metadata));
		metadata.setIDTokenJWSAlgs(this.keys.published()
			.stream()
			.map(VerifyingKey::algorithm)
			// An imported key of that kind signs nothing.
			.filter((algorithm) -> !JWSAlgorithm.RS512.equals(algorithm))
			.distinct()
			.toList());
		routeRequest.response().setHeader(HttpHeaders.CACHE_CONTROL, "public, max-age=300");
		return Reply.json(new TreeMap<>(metadata.toJSONObject()));
	}

	private void describeFlows(OIDCProviderMetadata metadata) {
		List<GrantType> grants = new ArrayList<>(
				List.of(GrantType.AUTHORIZATION_CODE, GrantType.REFRESH_TOKEN, GrantType.CLIENT_CREDENTIALS));
		List<ResponseType> responses = new ArrayList<>(List.of(ResponseType.CODE));
		if (this.settings.implicit()) {
			grants.add(GrantType.IMPLICIT);
			responses.add(ResponseType.TOKEN);
		}
		metadata.setGrantTypes(grants);
		metadata.setResponseTypes(responses);
		metadata.setResponseModes(List.of(ResponseMode.QUERY, ResponseMode.FRAGMENT));
		metadata.setCodeChallengeMethods(List.of(CodeChallengeMethod.S256));
		metadata.setScopes(Scope.parse(Client.OPENID_SCOPES));
		metadata.setSupportsAuthorizationResponseIssuerParam(true);
		metadata.setSupportsRequestURIParam(false);
	}

	private void describeAuthentication(OIDCProviderMetadata metadata) {
		List<ClientAuthenticationMethod> proofs = new ArrayList<>(
				List.of(ClientAuthenticationMethod.CLIENT_SECRET_BASIC, ClientAuthenticationMethod.CLIENT_SECRET_POST));
		if (this.thirdParties.hasStrangers()
				|| this.clients.stream().anyMatch((client) -> client.jwkSetUri().isPresent())) {
			proofs.add(ClientAuthenticationMethod.PRIVATE_KEY_JWT);
			metadata.setTokenEndpointJWSAlgs(ClientAssertionVerifier.ALGORITHMS);
			metadata.setRevocationEndpointJWSAlgs(ClientAssertionVerifier.ALGORITHMS);
			metadata.setIntrospectionEndpointJWSAlgs(ClientAssertionVerifier.ALGORITHMS);
		}
		List<ClientAuthenticationMethod> any = Stream
			.concat(proofs.stream(), Stream.of(ClientAuthenticationMethod.NONE))
			.toList();
		metadata.setTokenEndpointAuthMethods(any);
		metadata.setRevocationEndpointAuthMethods(any);
		metadata.setIntrospectionEndpointAuthMethods(proofs);
	}

	private void describeSignIn(OIDCProviderMetadata metadata) {
		boolean scoped = this.clients.stream().anyMatch(ListedClient::hasScopedClaims);
		List<ACR> levels = new ArrayList<>();
		if (scoped || this.settings.singleSignOn()) {
			levels.add(new ACR(ClientTokenService.ONE_FACTOR));
		}
		if (this.settings.mfaAvailable()) {
			levels.add(new ACR(Assurance.MFA));
		}
		metadata.setACRs(levels.isEmpty() ? null : levels);
		metadata.setClaims(scoped ? StandardClaims.names() : null);
		}

	private URI route(String path) {
		return URI.create(this.site.route(path));
	}

}
