package dev.authstarter.provider.oauth2.internal;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.authstarter.signin.internal.remote.ClaimPaths;
import org.jspecify.annotations.Nullable;

import org.springframework.security.oauth2.core.ClientAuthenticationMethod;
import org.springframework.util.StringUtils;

/**
 * The client registration of one provider. A {@linkplain OAuth2Presets preset} creates it
 * and the settings modify it. It must not change once a provider uses it.
 */
final class OAuth2Registration {

	static final String AUTHORIZATION = "authorization_endpoint";

	static final String TOKEN = "token_endpoint";

	static final String REVOCATION = "revocation_endpoint";

	static final String USERINFO = "userinfo_endpoint";

	static final String JWKS = "jwks_uri";

	final String displayName;

	final boolean openId;

	final Map<String, String> parameters = new LinkedHashMap<>();

	@Nullable String issuer;

	/** Null for the well-known location under the issuer. */
	@Nullable String discoveryUrl;

	Set<String> issuerAliases = Set.of();

	/** The known URLs, by their names in the metadata. */
	final Map<String, String> endpoints = new HashMap<>();

	List<String> requiredScopes = List.of();

	List<String> scopes = List.of();

	/** Requested in a retry if the provider rejects the default scopes. */
	List<String> fallbackScopes = List.of();

	/** Null leaves the choice to the server's metadata. */
	@Nullable ClientAuthenticationMethod authentication;

	boolean pkce = true;

	boolean nonce = true;

	/** The browser posts an ID token, and there is no code to exchange. */
	boolean idTokenOnly;

	UserInfo userInfo = UserInfo.IF_CLAIMS_MISSING;

	/** Added to a profile URL that has no query of its own. */
	Map<String, String> profileQuery = Map.of();

	ClaimPaths claims;

	OAuth2Dialect dialect = (identity, context) -> identity;

	/**
	 * Forces re-authentication at a provider that does not support {@code prompt=login}.
	 */
	Map<String, String> reauthenticationParameters = Map.of();

	/** Facebook apps with "Require App Secret" must send {@code appsecret_proof}. */
	boolean appSecretProof;

	boolean google;

	String clientId = "";

	Supplier<String> secret = () -> "";

	OAuth2Registration(String displayName, boolean openId) {
		this.displayName = displayName;
		this.openId = openId;
		this.claims = openId ? ClaimPaths.OPENID : ClaimPaths.COMMON;
	}

	/** Whether the server is Google's, by its preset or by the URLs of a generic type. */
	boolean isGoogle() {
		return this.google || Stream.of(this.issuer, this.discoveryUrl, this.endpoints.get(AUTHORIZATION))
			.anyMatch((url) -> (url + "/").toLowerCase(Locale.ROOT).startsWith("https://accounts.google.com/"));
	}

	/** Splits values that are separated by commas or white space. */
	static List<String> split(Collection<?> values) {
		return values.stream()
			.filter(Objects::nonNull)
			.flatMap((value) -> Arrays.stream(StringUtils.tokenizeToStringArray(String.valueOf(value), ", \t\r\n")))
			.distinct()
			.toList();
	}

	/**
	 * A different OpenID issuer is a different server, so the preset's endpoints are
	 * dropped.
	 */
	OAuth2Registration issuer(String issuer) {
		if (this.openId && !issuer.equals(this.issuer)) {
			this.endpoints.clear();
		}
		this.issuer = issuer;
		return this;
	}

	OAuth2Registration alias(String issuerAlias) {
		this.issuerAliases = Set.of(issuerAlias);
		return this;
	}

	OAuth2Registration urls(String authorization, String token) {
		this.endpoints.putAll(Map.of(AUTHORIZATION, authorization, TOKEN, token));
		return this;
	}

	OAuth2Registration urls(String authorization, String token, String profile) {
		this.endpoints.put(USERINFO, profile);
		return urls(authorization, token);
	}

	OAuth2Registration requiredScopes(String... scopes) {
		this.requiredScopes = List.of(scopes);
		return this;
	}

	OAuth2Registration scopes(String... scopes) {
		this.scopes = List.of(scopes);
		return this;
	}

	List<String> allScopes() {
		return Stream
			.concat(this.requiredScopes.stream().filter((scope) -> !this.scopes.contains(scope)), this.scopes.stream())
			.toList();
	}

	OAuth2Registration authentication(ClientAuthenticationMethod authentication) {
		this.authentication = authentication;
		return this;
	}

	OAuth2Registration pkce(boolean pkce) {
		this.pkce = pkce;
		return this;
	}

	OAuth2Registration userInfo(UserInfo userInfo) {
		this.userInfo = userInfo;
		return this;
	}

	OAuth2Registration profileQuery(String name, String value) {
		this.profileQuery = Map.of(name, value);
		return this;
	}

	OAuth2Registration parameter(String name, String value) {
		this.parameters.put(name, value);
		return this;
	}

	OAuth2Registration claims(ClaimPaths claims) {
		this.claims = claims;
		return this;
	}

	OAuth2Registration dialect(OAuth2Dialect dialect) {
		this.dialect = dialect;
		return this;
	}

	/** When to call an OpenID provider's userinfo endpoint. */
	enum UserInfo {

		NEVER, IF_CLAIMS_MISSING, ALWAYS

	}

}
