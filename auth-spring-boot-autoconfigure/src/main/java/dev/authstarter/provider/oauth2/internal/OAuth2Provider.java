package dev.authstarter.provider.oauth2.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.ProviderTokens;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ConfiguredProvider;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.ProviderDescriptor;
import dev.authstarter.signin.internal.remote.ClaimPaths;
import dev.authstarter.signin.internal.remote.FederatedProvider;
import dev.authstarter.signin.internal.remote.ProviderHttp;
import org.jspecify.annotations.Nullable;

/**
 * Signs in by the OAuth 2 authorization code grant, or by OpenID Connect with a code or a
 * posted ID token.
 */
final class OAuth2Provider extends ConfiguredProvider implements FederatedProvider, LogoutTokenVerifier {

	/** Error codes that mean the user cancelled, or would have had to interact. */
	private static final Set<String> DECLINED = Set.of("access_denied", "user_cancelled_authorize",
			"user_cancelled_login", "user_denied", "login_required", "consent_required", "interaction_required",
			"account_selection_required");

	private static final String FEWER_SCOPES = "fewer-scopes";

	/**
	 * Allows for consent pages between the authentication and the issuing of the token.
	 */
	private static final Duration AUTH_TIME_TOLERANCE = Duration.ofMinutes(1);

	private final OAuth2Registration registration;

	private final Clock clock;

	private final ProviderHttp http;

	private final ProviderMetadataResolver server;

	private final OAuth2AuthorizationRequests requests;

	private final OAuth2TokenClient tokens;

	private final IdTokenVerifier idTokens;

	private final OAuth2IdentityResolver identities;

	OAuth2Provider(ProviderDescriptor descriptor, OAuth2Registration registration, ProviderHttp http, Clock clock) {
		super(descriptor);
		this.registration = registration;
		this.clock = clock;
		this.http = http;
		this.server = new ProviderMetadataResolver(registration, http);
		this.requests = new OAuth2AuthorizationRequests(registration, this.server);
		this.tokens = new OAuth2TokenClient(registration, this.server, http, clock);
		ProviderSignatureVerifier signatures = new ProviderSignatureVerifier(registration, this.server, http);
		this.idTokens = new IdTokenVerifier(registration, this.server, signatures, clock);
		this.identities = new OAuth2IdentityResolver(registration, this.server, http, signatures);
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
		return Outcome.redirect(this.requests.createUrl(flow, scopes(flow)));
	}

	@Override
	public LogoutToken verifyLogoutToken(String token) {
		return LogoutToken.verify(token, this.idTokens, this.registration.clientId, this.clock.instant());
	}

	private List<String> scopes(Flow flow) {
		return flow.get(FEWER_SCOPES).isPresent() ? this.registration.fallbackScopes : this.registration.allScopes();
	}

	@Override
	public Outcome callback(Flow flow) {
		String nonce = flow.get(OAuth2AuthorizationRequests.NONCE)
			.orElseThrow(() -> new SignInException(ErrorCodes.STATE_MISMATCH,
					"A callback arrived for a sign-in flow that was never redirected to the provider"));
		checkIssuer(flow);
		if (shouldRetryWithFallbackScopes(flow)) {
			flow.put(FEWER_SCOPES, "1");
			return authorize(flow);
		}
		checkErrorResponse(flow);
		OAuth2TokenClient.TokenResult result = obtainTokens(flow);
		Map<String, Object> claims = this.registration.openId ? verifyIdToken(result.tokens(), nonce) : Map.of();
		Identity.Builder identity = this.registration.openId
				? this.identities.fromIdToken(claims, result.tokens().accessToken())
				: this.identities.fromTokenResponse(result);
		Identity finished = this.registration.dialect.postProcess(identity.tokens(result.tokens()).build(),
				new OAuth2Dialect.CallbackContext(flow, this.registration, this.http));
		return Outcome.finish(this.registration.isGoogle() ? OAuth2Dialects.google(finished) : finished, List.of(),
				authTime(claims, flow));
	}

	private OAuth2TokenClient.TokenResult obtainTokens(Flow flow) {
		if (this.registration.idTokenOnly) {
			ProviderTokens posted = ProviderTokens.builder().idToken(required(flow, "id_token")).build();
			return new OAuth2TokenClient.TokenResult(posted, Map.of());
		}
		return this.tokens.exchange(required(flow, "code"), flow.callbackUrl(),
				flow.get(OAuth2AuthorizationRequests.CODE_VERIFIER).orElse(null), scopes(flow));
	}

	/**
	 * Prevents mix-up attacks, for error responses too (RFC 9207 §2.4). An ID token in
	 * the callback carries its own issuer.
	 */
	private void checkIssuer(Flow flow) {
		Optional<String> issuer = flow.field("iss");
		if (issuer.isPresent() && !this.server.matchesIssuer(issuer.get())) {
			throw new SignInException(ErrorCodes.INVALID_REQUEST,
					"The callback's iss parameter does not match the provider's issuer URL: " + issuer.get());
		}
		boolean hasIdToken = this.registration.idTokenOnly && flow.field("id_token").isPresent();
		if (issuer.isEmpty() && !hasIdToken && this.server.supportsIssParameter()) {
			throw new SignInException(ErrorCodes.INVALID_REQUEST,
					"The callback has no iss parameter, although the provider's metadata says that it sends one");
		}
	}

	/**
	 * Null, which means now, for an authentication within the tolerance, unless the
	 * flow's {@code max_age} needs the exact time.
	 */
	private @Nullable Instant authTime(Map<String, Object> claims, Flow flow) {
		Optional<Duration> age = IdTokenVerifier.authenticationAge(claims);
		// A user can remove max_age from the URL to get a token without auth_time.
		if (age.isEmpty() && flow.get(OAuth2AuthorizationRequests.AUTH_TIME_REQUIRED).isPresent()
				&& this.server.supportsAuthTime()) {
			throw IdTokenVerifier.invalid("has no auth_time, although the request had max_age");
		}
		boolean exact = !flow.maxAge().orElse(Duration.ZERO).isZero();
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
		String error = flow.field("error").orElse(null);
		if (error == null && flow.field("code").isEmpty()) {
			error = flow.field("error_code").orElse(null);
		}
		if (error != null) {
			Optional<String> description = flow.field("error_description").or(() -> flow.field("error_message"));
			throw new SignInException(DECLINED.contains(error) ? ErrorCodes.ACCESS_DENIED : ErrorCodes.PROVIDER_ERROR,
					"The provider returned the error " + error + description.map(": "::concat).orElse(""));
		}
	}

	private Map<String, Object> verifyIdToken(ProviderTokens granted, String nonce) {
		String idToken = granted.idToken()
			.orElseThrow(() -> ProviderHttp.failure("The token response has no id_token"));
		return this.idTokens.verify(idToken, this.registration.nonce ? nonce : null);
	}

	private static String required(Flow flow, String field) {
		return flow.field(field)
			.orElseThrow(() -> new SignInException(ErrorCodes.INVALID_REQUEST, "The callback has no " + field));
	}

}
