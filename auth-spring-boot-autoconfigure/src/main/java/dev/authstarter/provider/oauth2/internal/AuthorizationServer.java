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

/** The server's issuer and endpoints: those that are set, and the rest by discovery. */
final class AuthorizationServer {

	private final Registration registration;

	private final Supplier<Metadata> metadata;

	private final boolean discovers;

	AuthorizationServer(Registration registration, ProviderHttp http) {
		Endpoints known = registration.endpoints;
		this.registration = registration;
		this.metadata = http.metadata(this::discoveryUrl, this::read);
		this.discovers = registration.openId && (registration.discoveryUrl != null || known.authorization() == null
				|| known.keys() == null || (known.token() == null && !registration.idTokenOnly));
	}

	String authorizationUrl() {
		return required(Endpoints::authorization, "authorization_endpoint");
	}

	String tokenUrl() {
		return required(Endpoints::token, "token_endpoint");
	}

	String keysUrl() {
		return required(Endpoints::keys, "jwks_uri");
	}

	Optional<String> userInfoUrl() {
		return find(Endpoints::userInfo);
	}

	ClientAuthentication authentication() {
		if (this.registration.authentication != null) {
			return this.registration.authentication;
		}
		return this.discovers ? this.metadata.get().authentication() : ClientAuthentication.BASIC;
	}

	/** Whether the metadata says that the server may sign ID tokens so. */
	boolean announces(String algorithm) {
		return this.discovers && this.metadata.get().algorithms().contains(algorithm);
	}

	/** Whether the metadata promises {@code iss} in every callback (RFC 9207 §3). */
	boolean promisesIssuerInCallback() {
		return this.discovers && this.metadata.get().issuerInCallback();
	}

	/** Whether the metadata lists {@code auth_time} among the claims. */
	boolean reportsAuthTime() {
		return this.discovers && this.metadata.get().authTime();
	}

	/**
	 * Whether the server takes the {@code claims} parameter. The metadata is not fetched
	 * just for this.
	 */
	boolean takesClaimsParameter() {
		return this.discovers && this.registration.endpoints.authorization() == null
				&& this.metadata.get().claimsParameter();
	}

	/** Whether a callback that names this issuer is this server's. */
	boolean answersTo(String named) {
		if (this.registration.issuer == null && this.discovers) {
			return ProviderUrls.withoutSlash(named).equals(ProviderUrls.withoutSlash(this.metadata.get().issuer()));
		}
		return fitsSettings(named);
	}

	private boolean fitsSettings(String named) {
		return this.registration.issuer == null || ProviderUrls.withoutSlash(named).equals(this.registration.issuer)
				|| this.registration.issuerAliases.contains(named) || this.registration.dialect.isOwnIssuer(named);
	}

	/** Only the metadata tells whether the issuer ends in a slash. */
	boolean issued(Map<String, Object> idToken) {
		String named = String.valueOf(idToken.get("iss"));
		String own = this.discovers ? this.metadata.get().issuer() : issuer();
		return this.registration.dialect.tokenIssuer(own, idToken)
			.equals(this.discovers ? named : ProviderUrls.withoutSlash(named))
				|| this.registration.issuerAliases.contains(named)
				|| (this.registration.issuerAliases.contains(own) && named.equals(this.registration.issuer));
	}

	private String issuer() {
		return Objects.requireNonNull(this.registration.issuer);
	}

	private String required(Function<Endpoints, @Nullable String> endpoint, String name) {
		return find(endpoint)
			.orElseThrow(() -> ProviderHttp.failure("The metadata at " + discoveryUrl() + " has no " + name));
	}

	private Optional<String> find(Function<Endpoints, @Nullable String> endpoint) {
		String known = endpoint.apply(this.registration.endpoints);
		return Optional
			.ofNullable((known == null && this.discovers) ? endpoint.apply(this.metadata.get().endpoints()) : known);
	}

	private String discoveryUrl() {
		return Objects.requireNonNullElseGet(this.registration.discoveryUrl,
				() -> issuer() + ProviderUrls.DISCOVERY_PATH);
	}

	private Metadata read(Map<String, Object> document) {
		String named = ClaimPaths.text(document, "issuer")
			.orElseThrow(() -> ProviderHttp.failure("The metadata at " + discoveryUrl() + " has no issuer"));
		// OpenID Connect Discovery §4.3
		if (!fitsSettings(named)) {
			throw ProviderHttp.failure("The issuer is set to %s, but its metadata names %s".formatted(issuer(), named));
		}
		List<String> methods = words(document, "token_endpoint_auth_methods_supported");
		boolean postOnly = methods.contains("client_secret_post") && !methods.contains("client_secret_basic");
		// A sign-in can do without userinfo, so a fault in its URL spoils nothing else.
		String userInfo = ClaimPaths.text(document, "userinfo_endpoint").filter(this::isUsable).orElse(null);
		return new Metadata(named,
				new Endpoints(url(document, "authorization_endpoint"), url(document, "token_endpoint"), userInfo,
						url(document, "jwks_uri")),
				postOnly ? ClientAuthentication.POST : ClientAuthentication.BASIC,
				words(document, "id_token_signing_alg_values_supported"),
				isTrue(document, "authorization_response_iss_parameter_supported"),
				words(document, "claims_supported").contains("auth_time"),
				isTrue(document, "claims_parameter_supported"));
	}

	private static boolean isTrue(Map<String, Object> document, String name) {
		return String.valueOf(document.get(name)).equals("true");
	}

	private static List<String> words(Map<String, Object> document, String name) {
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

	private record Metadata(String issuer, Endpoints endpoints, ClientAuthentication authentication,
			List<String> algorithms, boolean issuerInCallback, boolean authTime, boolean claimsParameter) {
	}

}
