package dev.authstarter.provider.oauth2.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

import dev.authstarter.internal.Bytes;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.ProviderTokens;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.ConfiguredProvider;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.ProviderDescriptor;
import dev.authstarter.signin.internal.handler.ProviderRequestHandler;
import dev.authstarter.signin.internal.remote.ClaimPaths;
import dev.authstarter.signin.internal.remote.FederatedProvider;
import dev.authstarter.signin.internal.remote.ProviderHttp;
import org.jspecify.annotations.Nullable;

/**
 * Signs in by the OAuth 2 authorization code grant, or by OpenID Connect with a code or a
 * posted ID token.
 */
public final class OAuth2Provider extends ConfiguredProvider implements FederatedProvider {

	/** The authorization parameters that the settings cannot override. */
	public static final Set<String> RESERVED_PARAMETERS = Set.of("client_id", "client_secret", "redirect_uri",
			"response_type", "scope", "state", "nonce", "code_challenge", "code_challenge_method");

	/** Error codes that mean the user cancelled, or would have had to interact. */
	private static final Set<String> DECLINED = Set.of("access_denied", "user_cancelled_authorize",
			"user_cancelled_login", "user_denied", "login_required", "consent_required", "interaction_required",
			"account_selection_required");

	private static final String NONCE = "nonce";

	private static final String VERIFIER = "pkce";

	private static final String FEWER_SCOPES = "fewer-scopes";

	/** Set in the flow if the authorization request had {@code max_age}. */
	private static final String AUTH_TIME_REQUIRED = "max-age";

	/** OpenID Connect Core §5.5.1. */
	private static final String AUTH_TIME_REQUEST = "{\"id_token\":{\"auth_time\":{\"essential\":true}}}";

	/**
	 * Allows for consent pages between the authentication and the issuing of the token.
	 */
	private static final Duration AUTH_TIME_TOLERANCE = Duration.ofMinutes(1);

	private final OAuth2Registration registration;

	private final Clock clock;

	private final ProviderHttp http;

	private final ProviderMetadataResolver server;

	private final OAuth2TokenClient tokens;

	private final IdTokenVerifier idTokens;

	private final OAuth2IdentityResolver oauth2IdentityResolver;

	public OAuth2Provider(ProviderDescriptor descriptor, OAuth2Registration registration, ProviderHttp http,
			Clock clock) {
		super(descriptor);
		this.registration = registration;
		this.clock = clock;
		this.http = http;
		this.server = new ProviderMetadataResolver(registration, http);
		this.tokens = new OAuth2TokenClient(registration, this.server, http, clock);
		ProviderSignatureVerifier providerSignatureVerifier = new ProviderSignatureVerifier(registration, this.server,
				http);
		this.idTokens = new IdTokenVerifier(registration, this.server, providerSignatureVerifier, clock);
		this.oauth2IdentityResolver = new OAuth2IdentityResolver(registration, this.server, http,
				providerSignatureVerifier);
	}

	@Override
	public ClaimPaths claimPaths() {
		return this.registration.claims;
	}

	@Override
	public boolean confirmsEmailByDefault() {
		return this.registration.isGoogle();
	}

	@Override
	public Outcome authorize(Flow flow) {
		AuthorizationUrl url = new AuthorizationUrl(this.server.authorizationUrl());
		Map<String, String> query = new LinkedHashMap<>();
		query.put("response_type", this.registration.idTokenOnly ? "id_token" : "code");
		query.put("client_id", this.registration.clientId);
		query.put("redirect_uri", flow.callbackUrl());
		query.put("scope", String.join(" ", scopes(flow)));
		MaxAgeRequirement freshness = MaxAgeRequirement.of(flow);
		query.put("login_hint", flow.parameters().getOrDefault("login_hint", ""));
		query.put("prompt", freshness.prompt(flow.parameters().getOrDefault("prompt", "")));
		if (this.registration.openId) {
			query.put("ui_locales", flow.uiLocales().orElse(""));
			query.put("claims", this.server.supportsClaimsParameter() ? AUTH_TIME_REQUEST : "");
		}
		// Configured values win, or a user could override "prompt: login".
		Stream.of("login_hint", "prompt", "ui_locales", "claims").filter(url::has).forEach(query::remove);
		query.putAll(this.registration.parameters);
		if (freshness.requiresReauthentication()) {
			this.registration.reauthenticationParameters
				.forEach((name, value) -> query.merge(name, value, (own, added) -> own + "," + added));
		}
		if (this.registration.openId) {
			freshness.addMaxAge(url, query);
		}
		query.values().removeIf(String::isBlank);
		if (query.containsKey(MaxAgeRequirement.MAX_AGE)) {
			flow.put(AUTH_TIME_REQUIRED, "1");
		}
		addSecurityParameters(flow, query);
		return Outcome.redirect(url.with(query));
	}

	private List<String> scopes(Flow flow) {
		return flow.get(FEWER_SCOPES).isPresent() ? this.registration.fallbackScopes : this.registration.allScopes();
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
			flow.put(VERIFIER, verifier);
			query.put("code_challenge", Bytes.encode(Bytes.sha256(verifier)));
			query.put("code_challenge_method", "S256");
		}
	}

	@Override
	public Outcome callback(Flow flow) {
		String nonce = flow.get(NONCE)
			.orElseThrow(() -> new SignInException(ErrorCodes.STATE_MISMATCH, "This flow never went to the provider"));
		checkIssuer(flow);
		if (shouldRetryWithFallbackScopes(flow)) {
			flow.put(FEWER_SCOPES, "1");
			return authorize(flow);
		}
		checkErrorResponse(flow);
		OAuth2TokenClient.TokenResult tokenResult = this.registration.idTokenOnly
				? new OAuth2TokenClient.TokenResult(
						ProviderTokens.builder().idToken(required(flow, "id_token")).build(), Map.of())
				: this.tokens.exchange(required(flow, "code"), flow.callbackUrl(), flow.get(VERIFIER).orElse(null),
						scopes(flow));
		Map<String, Object> claims = this.registration.openId ? verifyIdToken(tokenResult.tokens(), nonce) : Map.of();
		Identity.Builder identity = this.registration.openId
				? this.oauth2IdentityResolver.fromIdToken(claims, tokenResult.tokens().accessToken())
				: this.oauth2IdentityResolver.fromTokenResponse(tokenResult);
		Identity finished = this.registration.dialect.postProcess(identity.tokens(tokenResult.tokens()).build(),
				new OAuth2Dialect.CallbackContext(flow, this.registration, this.http));
		return new AuthenticationResult(
				this.registration.isGoogle() ? GoogleAccounts.withAuthoritativeEmailOnly(finished) : finished,
				List.of(), Map.of(), null, authTime(claims, flow));
	}

	/**
	 * Prevents mix-up attacks, for error responses too (RFC 9207 §2.4). An ID token in
	 * the callback carries its own issuer.
	 */
	private void checkIssuer(Flow flow) {
		Optional<String> named = flow.field("iss");
		if (named.isPresent() && !this.server.matchesIssuer(named.get())) {
			throw new SignInException(ErrorCodes.INVALID_REQUEST, "The callback names another issuer: " + named.get());
		}
		boolean hasIdToken = this.registration.idTokenOnly && flow.field("id_token").isPresent();
		if (named.isEmpty() && !hasIdToken && this.server.supportsIssParameter()) {
			throw new SignInException(ErrorCodes.INVALID_REQUEST,
					"The callback has no iss, although the provider's metadata promises it");
		}
	}

	/**
	 * Null, which means now, for an authentication within the tolerance, unless the
	 * flow's {@code max_age} needs the exact time.
	 */
	private @Nullable Instant authTime(Map<String, Object> claims, Flow flow) {
		Optional<Duration> age = IdTokenVerifier.authenticationAge(claims);
		// A user can remove max_age from the URL to get a token without auth_time.
		if (age.isEmpty() && flow.get(AUTH_TIME_REQUIRED).isPresent() && this.server.supportsAuthTime()) {
			throw IdTokenVerifier.invalid("has no auth_time, although the request had max_age");
		}
		boolean exact = MaxAgeRequirement.of(flow).limitsAge();
		return age.filter((reported) -> exact || reported.compareTo(AUTH_TIME_TOLERANCE) > 0)
			.map(this.clock.instant()::minus)
			.orElse(null);
	}

	/** Cognito reports {@code invalid_scope} in the error description. */
	private boolean shouldRetryWithFallbackScopes(Flow flow) {
		return !this.registration.fallbackScopes.isEmpty() && flow.get(FEWER_SCOPES).isEmpty()
				&& Stream.of("error", "error_description")
					.anyMatch((name) -> flow.field(name).filter("invalid_scope"::equals).isPresent());
	}

	/**
	 * Facebook reports some failures with only {@code error_code} and {@code
	 * error_message}.
	 */
	private static void checkErrorResponse(Flow flow) {
		flow.field("error")
			.or(() -> flow.field("error_code").filter((any) -> flow.field("code").isEmpty()))
			.ifPresent((error) -> {
				throw new SignInException(
						DECLINED.contains(error) ? ErrorCodes.ACCESS_DENIED : ErrorCodes.PROVIDER_ERROR,
						"The provider answered " + error
								+ flow.field("error_description")
									.or(() -> flow.field("error_message"))
									.map(": "::concat)
									.orElse(""));
			});
	}

	private Map<String, Object> verifyIdToken(ProviderTokens granted, String nonce) {
		String idToken = granted.idToken().orElseThrow(() -> ProviderHttp.failure("The token reply has no id_token"));
		return this.idTokens.verify(idToken, this.registration.nonce ? nonce : null);
	}

	private static String required(Flow flow, String field) {
		return flow.field(field)
			.orElseThrow(() -> new SignInException(ErrorCodes.INVALID_REQUEST, "The callback has no " + field));
	}

}
