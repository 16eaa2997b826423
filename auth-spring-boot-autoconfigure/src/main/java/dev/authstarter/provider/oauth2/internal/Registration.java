package dev.authstarter.provider.oauth2.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.authstarter.signin.internal.remote.ClaimPaths;
import org.jspecify.annotations.Nullable;

/**
 * Everything that one provider needs. A {@linkplain Presets preset} fills it in, the
 * settings then change it, and it stays as it is once a provider has it.
 */
public final class Registration {

	final String displayName;

	final boolean openId;

	final Map<String, String> parameters = new LinkedHashMap<>();

	@Nullable String issuer;

	/** Null if the metadata lies under the issuer. */
	@Nullable String discoveryUrl;

	Set<String> issuerAliases = Set.of();

	Endpoints endpoints = Endpoints.NONE;

	List<String> requiredScopes = List.of();

	List<String> scopes = List.of();

	/** Asked for in a second try, if the provider refuses the usual scopes. */
	List<String> fallbackScopes = List.of();

	/** Null leaves the choice to the server's metadata. */
	@Nullable ClientAuthentication authentication;

	boolean pkce = true;

	boolean nonce = true;

	boolean idTokenOnly;

	UserInfo userInfo = UserInfo.FOR_GAPS;

	/** Added to a profile URL that has no query of its own. */
	Map<String, String> profileQuery = Map.of();

	ClaimPaths claims;

	Dialect dialect = Dialect.STANDARD;

	/** How a provider that knows no {@code prompt=login} is asked for a new sign-in. */
	Map<String, String> newSignInParameters = Map.of();

	private boolean google;

	String clientId = "";

	Supplier<String> secret = () -> "";

	Registration(String displayName, boolean openId) {
		this.displayName = displayName;
		this.openId = openId;
		this.claims = openId ? ClaimPaths.OPENID : ClaimPaths.COMMON;
	}

	public String displayName() {
		return this.displayName;
	}

	public boolean isOpenId() {
		return this.openId;
	}

	/** Whether the server is Google's, by its preset or by the URLs of a generic type. */
	public boolean isGoogle() {
		return this.google
				|| Stream.of(this.issuer, this.discoveryUrl, this.endpoints.authorization()).anyMatch(Google::isOwnUrl);
	}

	Registration google() {
		this.google = true;
		return this;
	}

	Registration newSignInParameter(String name, String value) {
		this.newSignInParameters = Map.of(name, value);
		return this;
	}

	public ClaimPaths claims() {
		return this.claims;
	}

	/** Another OpenID issuer is another server, so the preset's URLs no longer apply. */
	public Registration issuer(String issuer) {
		if (this.openId && !issuer.equals(this.issuer)) {
			this.endpoints = Endpoints.NONE;
		}
		this.issuer = issuer;
		return this;
	}

	public Registration discovery(String url) {
		this.discoveryUrl = url;
		this.endpoints = Endpoints.NONE;
		return this;
	}

	Registration alias(String issuerAlias) {
		this.issuerAliases = Set.of(issuerAlias);
		return this;
	}

	Registration urls(String authorization, String token, @Nullable String profile) {
		this.endpoints = new Endpoints(authorization, token, profile, null);
		return this;
	}

	public Registration override(Endpoints chosen) {
		this.endpoints = chosen.or(this.endpoints);
		return (chosen.userInfo() != null) ? userInfo(UserInfo.ALWAYS) : this;
	}

	Registration requiredScopes(String... scopes) {
		this.requiredScopes = List.of(scopes);
		return this;
	}

	Registration scopes(String... scopes) {
		return scopes(List.of(scopes));
	}

	public Registration scopes(List<String> scopes) {
		this.scopes = scopes;
		return this;
	}

	public Registration fallbackScopes(String... scopes) {
		this.fallbackScopes = List.of(scopes);
		return this;
	}

	List<String> allScopes() {
		return Stream
			.concat(this.requiredScopes.stream().filter((scope) -> !this.scopes.contains(scope)), this.scopes.stream())
			.toList();
	}

	public Registration authentication(ClientAuthentication authentication) {
		this.authentication = authentication;
		return this;
	}

	public Registration pkce(boolean pkce) {
		this.pkce = pkce;
		return this;
	}

	Registration withoutNonce() {
		this.nonce = false;
		return this;
	}

	/** The browser posts an ID token, and there is no code to exchange. */
	public Registration idTokenOnly() {
		this.idTokenOnly = true;
		return this;
	}

	Registration userInfo(UserInfo userInfo) {
		this.userInfo = userInfo;
		return this;
	}

	Registration profileQuery(String name, String value) {
		this.profileQuery = Map.of(name, value);
		return this;
	}

	public Registration parameter(String name, String value) {
		this.parameters.put(name, value);
		return this;
	}

	public Registration claims(ClaimPaths claims) {
		this.claims = claims;
		return this;
	}

	public Registration dialect(Dialect dialect) {
		this.dialect = dialect;
		return this;
	}

	public Registration clientId(String clientId) {
		this.clientId = clientId;
		return this;
	}

	public Registration secret(Supplier<String> secret) {
		this.secret = secret;
		return this;
	}

	/** When an OpenID provider's userinfo endpoint is asked. */
	enum UserInfo {

		NEVER, FOR_GAPS, ALWAYS

	}

}
