package dev.authstarter.provider.oauth2.internal;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

import dev.authstarter.internal.Origin;
import dev.authstarter.signin.internal.remote.ClaimPaths;
import dev.authstarter.signin.internal.remote.ProviderHttp;
import dev.authstarter.signin.internal.remote.ProviderUrls;
import org.jspecify.annotations.Nullable;

/**
 * Resolves the provider's issuer and endpoints from the settings, and otherwise by
 * discovery.
 */
final class ProviderMetadataResolver {

	private final OAuth2Registration registration;

	private final Supplier<Metadata> metadata;

	private final boolean usesDiscovery;

	ProviderMetadataResolver(OAuth2Registration registration, ProviderHttp http) {
		OAuth2Endpoints known = registration.endpoints;
		this.registration = registration;
		this.metadata = http.metadata(this::discoveryUrl, this::read);
		this.usesDiscovery = registration.openId && (registration.discoveryUrl != null || known.authorization() == null
				|| known.jwkSet() == null || (known.token() == null && !registration.idTokenOnly));
	}

	String authorizationUrl() {
		return required(OAuth2Endpoints::authorization, "authorization_endpoint");
	}

	String tokenUrl() {
		return required(OAuth2Endpoints::token, "token_endpoint");
	}

	String jwkSetUrl() {
		return required(OAuth2Endpoints::jwkSet, "jwks_uri");
	}

	Optional<String> userInfoUrl() {
		return find(OAuth2Endpoints::userInfo);
	}

	OAuth2ClientAuthMethod authentication() {
		if (this.registration.authentication != null) {
			return this.registration.authentication;
		}
		return this.usesDiscovery ? this.metadata.get().authentication() : OAuth2ClientAuthMethod.BASIC;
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
		return this.usesDiscovery && this.registration.endpoints.authorization() == null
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

	private String required(Function<OAuth2Endpoints, @Nullable String> endpoint, String name) {
		return find(endpoint)
			.orElseThrow(() -> ProviderHttp.failure("The metadata at " + discoveryUrl() + " has no " + name));
	}

	private Optional<String> find(Function<OAuth2Endpoints, @Nullable String> endpoint) {
		String known = endpoint.apply(this.registration.endpoints);
		return Optional.ofNullable(
				(known == null && this.usesDiscovery) ? endpoint.apply(this.metadata.get().endpoints()) : known);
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
			throw ProviderHttp
				.failure("The issuer is set to %s, but its metadata names %s".formatted(issuer(), issuer));
		}
		List<String> methods = strings(document, "token_endpoint_auth_methods_supported");
		boolean postOnly = methods.contains("client_secret_post") && !methods.contains("client_secret_basic");
		// Userinfo is optional, so an invalid URL does not invalidate the metadata.
		String userInfo = ClaimPaths.text(document, "userinfo_endpoint").filter(this::isUsable).orElse(null);
		return new Metadata(issuer,
				new OAuth2Endpoints(url(document, "authorization_endpoint"), url(document, "token_endpoint"), userInfo,
						url(document, "jwks_uri")),
				postOnly ? OAuth2ClientAuthMethod.POST : OAuth2ClientAuthMethod.BASIC,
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

	private @Nullable String url(Map<String, Object> document, String name) {
		String url = ClaimPaths.text(document, name).orElse(null);
		if (url != null && !isUsable(url)) {
			throw ProviderHttp
				.failure("The metadata at %s has a %s that is no https URL".formatted(discoveryUrl(), name));
		}
		return url;
	}

	private boolean isUsable(String url) {
		boolean secure = Origin.of(discoveryUrl()).orElseThrow().secure();
		return Origin.of(url).filter((origin) -> origin.secure() || !secure).isPresent();
	}

	private record Metadata(String issuer, OAuth2Endpoints endpoints, OAuth2ClientAuthMethod authentication,
			List<String> algorithms, boolean issuerInCallback, boolean authTime, boolean claimsParameter) {
	}

}
