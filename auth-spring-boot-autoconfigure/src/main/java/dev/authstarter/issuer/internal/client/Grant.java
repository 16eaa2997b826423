package dev.authstarter.issuer.internal.client;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.issuer.internal.protocol.OAuthException;
import dev.authstarter.issuer.internal.protocol.OAuthParameters;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;
import dev.authstarter.store.AuthStore;
import org.jspecify.annotations.Nullable;

import org.springframework.util.Assert;
import org.springframework.util.StringUtils;

/**
 * What a client asked for and may have. It is plain text values, because it waits in the
 * flow's cookie and then lives in the session's row.
 */
public record Grant(Map<String, String> values) {

	public static final String REDIRECT_URI = "redirect_uri";

	public static final String STATE = "state";

	public static final String NONCE = "nonce";

	public static final String CODE_CHALLENGE = "challenge";

	public static final String IMPLICIT = "implicit";

	public static final String FRAGMENT = "fragment";

	/** Present if the client sent {@code acr_values}. */
	public static final String ACR_REQUESTED = "acr";

	/** The URL of the protected resource that its tokens are for. */
	public static final String RESOURCE = "resource";

	/** Present if the client is told of the session's end by back-channel logout. */
	public static final String BACKCHANNEL_LOGOUT = "backchannel";

	private static final String THIRD_PARTY = "third_party";

	private static final String REFRESH_TTL = "refresh_ttl";

	private static final String LISTED = "listed";

	private static final String SCOPE = "scope";

	private static final String AUDIENCE = "audience";

	public static Grant forClient(Client client) {
		return new Grant(Map.of(ClientFlowHandler.CLIENT_ID, client.id())).flag(LISTED, client.listing() != null)
			.flag(THIRD_PARTY, client.isThirdParty());
	}

	/** Empty for a session that was not issued to a client. */
	public static Optional<Grant> of(SessionRow row) {
		return Optional.ofNullable(row.grant()).map(Grant::new);
	}

	/**
	 * Adds the scopes, and the request's audiences, refusing any that the client is not
	 * listed for.
	 */
	Grant asking(List<String> scopes, OAuthParameters parameters, Client client) {
		List<String> audiences = parameters.spaceDelimited(AUDIENCE);
		refuseAny(scopes, client::mayHaveScope, "invalid_scope", "The client is not listed for the scope ");
		refuseAny(audiences, client::mayHaveAudience, "invalid_target", "The client is not listed for the audience ");
		return withWords(SCOPE, scopes.stream()).withWords(AUDIENCE, audiences.stream());
	}

	/** For one access token with fewer scopes than the session has (RFC 6749 §6). */
	public Grant narrowedTo(List<String> scopes) {
		refuseAny(scopes, scopes()::contains, "invalid_scope", "The session was not granted the scope ");
		return scopes.isEmpty() ? this : withWords(SCOPE, scopes.stream());
	}

	/** Drops what has been taken from the client's listing since the sign-in. */
	public Grant stillAllowed(Client client) {
		return withWords(SCOPE, scopes().stream().filter(client::mayHaveScope)).withWords(AUDIENCE,
				audiences().stream().filter(client::mayHaveAudience));
	}

	static void refuseAny(List<String> asked, Predicate<String> allowed, String code, String description) {
		for (String value : asked) {
			if (!allowed.test(value)) {
				throw new OAuthException(code, description + value);
			}
		}
	}

	public String clientId() {
		return require(ClientFlowHandler.CLIENT_ID);
	}

	public boolean wasListed() {
		return has(LISTED);
	}

	public boolean isThirdParty() {
		return has(THIRD_PARTY);
	}

	Grant withScopes(Stream<String> scopes) {
		return withWords(SCOPE, scopes);
	}

	public List<String> scopes() {
		return OAuthParameters.split(get(SCOPE));
	}

	public List<String> audiences() {
		return OAuthParameters.split(get(AUDIENCE));
	}

	/** In seconds, counted from the last refresh. */
	public long refreshTtl() {
		return Long.parseLong(require(REFRESH_TTL));
	}

	public Grant withRefreshTtl(Duration ttl) {
		Assert.isTrue(ttl.toSeconds() > 0, "A refresh token's lifetime must be at least one second");
		return with(REFRESH_TTL, Long.toString(Math.min(ttl.toSeconds(), AuthStore.NEVER.getEpochSecond())));
	}

	public @Nullable String get(String name) {
		return this.values.get(name);
	}

	public String require(String name) {
		return Objects.requireNonNull(get(name), name);
	}

	public boolean has(String name) {
		return this.values.containsKey(name);
	}

	public Grant flag(String name, boolean set) {
		return with(name, set ? "1" : null);
	}

	/** A null or empty value removes the name. */
	public Grant with(String name, @Nullable String value) {
		Map<String, String> copy = new LinkedHashMap<>(this.values);
		copy.compute(name, (key, old) -> StringUtils.hasLength(value) ? value : null);
		return new Grant(copy);
	}

	private Grant withWords(String name, Stream<String> words) {
		return with(name, words.collect(Collectors.joining(" ")));
	}

	@Override
	public String toString() {
		return "Grant[" + clientId() + "]";
	}
}
