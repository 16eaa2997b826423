package dev.authstarter.provider.oauth2.internal;

import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.internal.Origin;
import dev.authstarter.signin.internal.remote.ClaimPaths;
import dev.authstarter.signin.internal.remote.ProviderHttp;
import dev.authstarter.signin.internal.remote.ProviderUrls;

import org.springframework.security.oauth2.core.ClientAuthenticationMethod;

/**
 * Resolves the provider's issuer and endpoints from the settings, and otherwise by
 * discovery.
 */
final class ProviderMetadataResolver {

	private final OAuth2Registration registration;

	private final Supplier<Metadata> metadata;

	private final boolean usesDiscovery;

	ProviderMetadataResolver(OAuth2Registration registration, ProviderHttp http) {
		Map<String, String> known = registration.endpoints;
		this.registration = registration;
		this.metadata = http.metadata(this::discoveryUrl, this::read);
		this.usesDiscovery = registration.openId && (registration.discoveryUrl != null
				|| !known.containsKey(OAuth2Registration.AUTHORIZATION) || !known.containsKey(OAuth2Registration.JWKS)
				|| (!known.containsKey(OAuth2Registration.TOKEN) && !registration.idTokenOnly));
	}

	String endpoint(String name) {
		return findEndpoint(name)
			.orElseThrow(() -> ProviderHttp.failure("The metadata at " + discoveryUrl() + " has no " + name));
	}

	/**
	 * Apple's is {@code revoke} beside its token endpoint. The metadata counts only if it
	 * also gave that endpoint, so that a token goes to the server that issued it.
	 */
	String revocationEndpoint() {
		return Optional.of(OAuth2Registration.REVOCATION)
			.filter((name) -> !this.registration.endpoints.containsKey(OAuth2Registration.TOKEN))
			.flatMap(this::findEndpoint)
			.orElseGet(() -> URI.create(endpoint(OAuth2Registration.TOKEN)).resolve("revoke").toString());
	}

	Optional<String> findEndpoint(String name) {
		String known = this.registration.endpoints.get(name);
		return Optional
			.ofNullable((known == null && this.usesDiscovery) ? this.metadata.get().endpoints().get(name) : known);
	}

	ClientAuthenticationMethod authentication() {
		if (this.registration.authentication != null) {
			return this.registration.authentication;
		}
		return this.usesDiscovery ? this.metadata.get().authentication()
				: ClientAuthenticationMethod.CLIENT_SECRET_BASIC;
	}

	boolean supportsSigningAlgorithm(String algorithm) {
		return this.usesDiscovery && this.metadata.get().algorithms().contains(algorithm);
	}

	/** Whether every authorization response has {@code iss} (RFC 9207 §3). */
	boolean supportsIssParameter() {
		return this.usesDiscovery && this.metadata.get().issuerInCallback();
	}

	boolean supportsAuthTime() {
		return this.usesDiscovery && this.metadata.get().authTime();
	}

	/**
	 * False if the authorization endpoint is known, so that the metadata is not fetched
	 * just for this.
	 */
	boolean supportsClaimsParameter() {
		return this.usesDiscovery && !this.registration.endpoints.containsKey(OAuth2Registration.AUTHORIZATION)
				&& this.metadata.get().claimsParameter();
	}

	/** Checks the {@code iss} parameter of an authorization response. */
	boolean matchesIssuer(String issuer) {
		if (this.registration.issuer == null && this.usesDiscovery) {
			return ProviderUrls.withoutTrailingSlash(issuer)
				.equals(ProviderUrls.withoutTrailingSlash(this.metadata.get().issuer()));
		}
		return matchesConfiguredIssuer(issuer);
	}

	private boolean matchesConfiguredIssuer(String issuer) {
		return this.registration.issuer == null
				|| ProviderUrls.withoutTrailingSlash(issuer).equals(this.registration.issuer)
				|| this.registration.issuerAliases.contains(issuer) || this.registration.dialect.acceptsIssuer(issuer);
	}

	/**
	 * Without metadata a trailing slash is ignored, since the exact issuer is not known.
	 */
	boolean isIssuerOf(Map<String, Object> idToken) {
		String issuer = String.valueOf(idToken.get("iss"));
		String own = this.usesDiscovery ? this.metadata.get().issuer() : issuer();
		return this.registration.dialect.expectedIssuer(own, idToken)
			.equals(this.usesDiscovery ? issuer : ProviderUrls.withoutTrailingSlash(issuer))
				|| this.registration.issuerAliases.contains(issuer)
				|| (this.registration.issuerAliases.contains(own) && issuer.equals(this.registration.issuer));
	}

	private String issuer() {
		return Objects.requireNonNull(this.registration.issuer);
	}

	private String discoveryUrl() {
		return Objects.requireNonNullElseGet(this.registration.discoveryUrl,
				() -> issuer() + ProviderUrls.DISCOVERY_PATH);
	}

	private Metadata read(Map<String, Object> document) {
		String issuer = ClaimPaths.text(document, "issuer")
			.orElseThrow(() -> ProviderHttp.failure("The metadata at " + discoveryUrl() + " has no issuer"));
		// OpenID Connect Discovery §4.3
		if (!matchesConfiguredIssuer(issuer)) {
			throw ProviderHttp.failure("The configured issuer URL is %s, but the provider's metadata has the issuer %s"
				.formatted(issuer(), issuer));
		}
		List<String> methods = strings(document, "token_endpoint_auth_methods_supported");
		boolean postOnly = methods.contains("client_secret_post") && !methods.contains("client_secret_basic");
		return new Metadata(issuer, endpoints(document),
				postOnly ? ClientAuthenticationMethod.CLIENT_SECRET_POST
						: ClientAuthenticationMethod.CLIENT_SECRET_BASIC,
				strings(document, "id_token_signing_alg_values_supported"),
				isTrue(document, "authorization_response_iss_parameter_supported"),
				strings(document, "claims_supported").contains("auth_time"),
				isTrue(document, "claims_parameter_supported"));
	}

	private static boolean isTrue(Map<String, Object> document, String name) {
		return String.valueOf(document.get(name)).equals("true");
	}

	private static List<String> strings(Map<String, Object> document, String name) {
		return (document.get(name) instanceof List<?> values) ? values.stream().map(String::valueOf).toList()
				: List.of();
	}

	private Map<String, String> endpoints(Map<String, Object> document) {
		boolean secure = Origin.of(discoveryUrl()).orElseThrow().secure();
		Map<String, String> endpoints = new HashMap<>();
		for (String name : List.of(OAuth2Registration.AUTHORIZATION, OAuth2Registration.TOKEN, OAuth2Registration.JWKS,
				OAuth2Registration.USERINFO, OAuth2Registration.REVOCATION)) {
			ClaimPaths.text(document, name).ifPresent((url) -> {
				if (Origin.of(url).filter((origin) -> origin.secure() || !secure).isPresent()) {
					endpoints.put(name, url);
				}
				// An invalid URL of an optional endpoint does not invalidate the
				// metadata.
				else if (!name.equals(OAuth2Registration.USERINFO) && !name.equals(OAuth2Registration.REVOCATION)) {
					throw ProviderHttp.failure(
							"The metadata at %s has a %s that is not an https URL".formatted(discoveryUrl(), name));
				}
			});
		}
		return endpoints;
	}

	private record Metadata(String issuer, Map<String, String> endpoints, ClientAuthenticationMethod authentication,
			List<String> algorithms, boolean issuerInCallback, boolean authTime, boolean claimsParameter) {
	}

}
