package dev.authstarter.provider.oauth2.internal;

import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Urls;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.internal.handler.ProviderRequestHandler;
import org.jspecify.annotations.Nullable;

import org.springframework.util.MultiValueMap;
import org.springframework.web.util.UriComponentsBuilder;

/**
 * Builds the authorization request (RFC 6749 §4.1.1, OpenID Connect Core §3.1.2.1), and
 * stores in the flow what the callback must check.
 */
record OAuth2AuthorizationRequests(OAuth2Registration registration, ProviderMetadataResolver server) {

	/** The parameters that the settings cannot override. */
	static final Set<String> RESERVED_PARAMETERS = Set.of("client_id", "client_secret", "redirect_uri", "response_type",
			"scope", "state", "nonce", "code_challenge", "code_challenge_method");

	static final String NONCE = "nonce";

	static final String CODE_VERIFIER = "pkce";

	/** Set in the flow if the request had {@code max_age}. */
	static final String AUTH_TIME_REQUIRED = "max-age";

	private static final String MAX_AGE = "max_age";

	/** OpenID Connect Core §5.5.1. */
	private static final String AUTH_TIME_REQUEST = "{\"id_token\":{\"auth_time\":{\"essential\":true}}}";

	String createUrl(Flow flow, List<String> scopes) {
		UriComponentsBuilder endpoint = UriComponentsBuilder
			.fromUriString(this.server.endpoint(OAuth2Registration.AUTHORIZATION));
		Map<String, String> query = new LinkedHashMap<>();
		query.put("response_type", this.registration.idTokenOnly ? "id_token" : "code");
		query.put("client_id", this.registration.clientId);
		query.put("redirect_uri", flow.callbackUrl());
		query.put("scope", String.join(" ", scopes));
		addOptionalParameters(flow, endpoint.build().getQueryParams(), query);
		query.values().removeIf(String::isBlank);
		if (query.containsKey(MAX_AGE)) {
			flow.put(AUTH_TIME_REQUIRED, "1");
		}
		addSecurityParameters(flow, query);
		// RFC 6749 §3.1: retain the endpoint's query, but send no parameter twice.
		query.keySet().forEach(endpoint::replaceQueryParam);
		return Urls.withQuery(endpoint.build().toUriString(), query);
	}

	private void addOptionalParameters(Flow flow, MultiValueMap<String, String> endpointQuery,
			Map<String, String> query) {
		boolean reauthenticate = flow.maxAge().filter(Duration::isZero).isPresent();
		String prompt = flow.parameters().getOrDefault("prompt", "");
		query.put("login_hint", flow.parameters().getOrDefault("login_hint", ""));
		query.put("prompt", (reauthenticate && (prompt.isBlank() || prompt.equals("none"))) ? "login" : prompt);
		if (this.registration.openId) {
			query.put("ui_locales", flow.uiLocales().orElse(""));
			query.put("claims", this.server.supportsClaimsParameter() ? AUTH_TIME_REQUEST : "");
		}
		// Configured values win, or a user could override "prompt: login".
		Stream.of("login_hint", "prompt", "ui_locales", "claims")
			.filter(endpointQuery::containsKey)
			.forEach(query::remove);
		query.putAll(this.registration.parameters);
		if (reauthenticate) {
			this.registration.reauthenticationParameters
				.forEach((name, value) -> query.merge(name, value, (own, added) -> own + "," + added));
		}
		if (this.registration.openId) {
			addMaxAge(flow, endpointQuery.getFirst(MAX_AGE), query);
		}
	}

	/**
	 * Sends the shortest value from the flow and the settings. It is sent with
	 * {@code prompt=login} too, since only {@code max_age} obliges a provider to report
	 * {@code auth_time}.
	 */
	private static void addMaxAge(Flow flow, @Nullable String endpointValue, Map<String, String> query) {
		Stream<Long> configured = Stream.of(query.get(MAX_AGE), endpointValue)
			.filter((text) -> text != null && text.matches("\\d{1,18}"))
			.map(Long::valueOf);
		Stream.concat(flow.maxAge().map(Duration::toSeconds).stream(), configured)
			.min(Comparator.naturalOrder())
			.ifPresent((seconds) -> query.put(MAX_AGE, seconds.toString()));
	}

	private void addSecurityParameters(Flow flow, Map<String, String> query) {
		query.put("state", flow.newState());
		// Stored even if it is not sent, as proof that the flow went to the provider.
		String nonce = Bytes.randomText(18);
		flow.put(NONCE, nonce);
		if (this.registration.openId && this.registration.nonce) {
			query.put("nonce", nonce);
		}
		if (this.registration.idTokenOnly) {
			query.put("response_mode", "form_post");
			// Twitch does not document form_post, and responds in the fragment.
			flow.put(ProviderRequestHandler.ANSWER_IN_FRAGMENT, "1");
		}
		else if (this.registration.pkce) {
			// RFC 7636 §4.1 and §4.2
			String verifier = Bytes.randomText(32);
			flow.put(CODE_VERIFIER, verifier);
			query.put("code_challenge", Bytes.encode(Bytes.sha256(verifier)));
			query.put("code_challenge_method", "S256");
		}
	}

}
