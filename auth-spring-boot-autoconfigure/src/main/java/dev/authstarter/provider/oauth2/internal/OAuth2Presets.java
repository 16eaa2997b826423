package dev.authstarter.provider.oauth2.internal;

import java.util.Map;
import java.util.Set;

import dev.authstarter.provider.oauth2.internal.OAuth2Registration.UserInfo;
import dev.authstarter.signin.internal.remote.ClaimPaths;

import org.springframework.security.oauth2.core.ClientAuthenticationMethod;

/** The defaults of well-known providers. JWK set URLs always come from discovery. */
final class OAuth2Presets {

	private OAuth2Presets() {
	}

	static OAuth2Registration openId(String displayName) {
		return new OAuth2Registration(displayName, true).requiredScopes("openid").scopes("email", "profile");
	}

	static OAuth2Registration oauth2(String displayName) {
		return new OAuth2Registration(displayName, false);
	}

	static OAuth2Registration google() {
		OAuth2Registration google = openId("Google").issuer("https://accounts.google.com")
			.alias("accounts.google.com")
			.urls("https://accounts.google.com/o/oauth2/v2/auth", "https://oauth2.googleapis.com/token")
			.userInfo(UserInfo.NEVER)
			.authentication(ClientAuthenticationMethod.CLIENT_SECRET_POST);
		google.google = true;
		return google;
	}

	/**
	 * The base URL is github.com's, that of a ghe.com subdomain, or an Enterprise
	 * Server's.
	 */
	static OAuth2Registration gitHub(String base) {
		boolean hosted = isHostedByGitHub(base);
		String api = hosted ? base.replace("://", "://api.") : base + "/api/v3";
		return oauth2("GitHub").issuer(base + "/login/oauth")
			.urls(base + "/login/oauth/authorize", base + "/login/oauth/access_token", api + "/user")
			.scopes("read:user", "user:email")
			.authentication(ClientAuthenticationMethod.CLIENT_SECRET_POST)
			.claims(profile("id").withName("name", "login").withPicture("avatar_url"))
			.dialect(new GitHubDialect(hosted));
	}

	static boolean isHostedByGitHub(String base) {
		return base.matches("(?i)https://(github|[\\w-]+\\.ghe)\\.com");
	}

	/**
	 * Twitch has no email or profile scope. Its ID token has what the "claims" parameter
	 * asks for.
	 */
	static OAuth2Registration twitch() {
		return openId("Twitch").issuer("https://id.twitch.tv/oauth2")
			.urls("https://id.twitch.tv/oauth2/authorize", "https://id.twitch.tv/oauth2/token")
			.scopes("user:read:email")
			.parameter("claims",
					"{\"id_token\":{\"email\":null,\"email_verified\":null,\"preferred_username\":null,\"picture\":null}}")
			.userInfo(UserInfo.NEVER)
			.authentication(ClientAuthenticationMethod.CLIENT_SECRET_POST)
			.pkce(false);
	}

	static OAuth2Registration facebook(String version) {
		String graph = "https://graph.facebook.com/" + version;
		OAuth2Registration facebook = oauth2("Facebook")
			.urls("https://www.facebook.com/" + version + "/dialog/oauth", graph + "/oauth/access_token", graph + "/me")
			.profileQuery("fields", "id,name,email,picture")
			.scopes("email", "public_profile")
			.authentication(ClientAuthenticationMethod.CLIENT_SECRET_POST)
			.pkce(false)
			.claims(profile("id").withPicture("picture.data.url"))
			.dialect(OAuth2Dialects::facebook);
		facebook.reauthenticationParameters = Map.of("auth_type", "reauthenticate");
		facebook.appSecretProof = true;
		return facebook;
	}

	static OAuth2Registration apple() {
		return openId("Apple").issuer(AppleDialect.ISSUER)
			.alias("https://account.apple.com")
			.urls(AppleDialect.ISSUER + "/auth/authorize", AppleDialect.ISSUER + "/auth/token")
			.requiredScopes()
			.scopes("name", "email")
			.parameter("response_mode", "form_post")
			.userInfo(UserInfo.NEVER)
			.authentication(ClientAuthenticationMethod.CLIENT_SECRET_POST)
			.pkce(false)
			.dialect(new AppleDialect());
	}

	/** The claim "oid", which is the subject, needs the scope "profile". */
	static OAuth2Registration microsoft(String base, String tenant, Set<String> allowedTenants) {
		String root = base + "/" + tenant;
		return openId("Microsoft").issuer(root + "/v2.0")
			.urls(root + "/oauth2/v2.0/authorize", root + "/oauth2/v2.0/token")
			.requiredScopes("openid", "profile")
			.userInfo(UserInfo.NEVER)
			.authentication(ClientAuthenticationMethod.CLIENT_SECRET_POST)
			.claims(ClaimPaths.OPENID.withSubject("oid").withEmail("email", "xms_edov", null).withName("name"))
			.dialect(new MicrosoftDialect(base, tenant, allowedTenants));
	}

	static OAuth2Registration discord() {
		return oauth2("Discord")
			.urls("https://discord.com/oauth2/authorize", "https://discord.com/api/oauth2/token",
					"https://discord.com/api/users/@me")
			.scopes("identify", "email")
			.claims(profile("id").withEmail("email", "verified", null).withName("global_name", "username"))
			.dialect(OAuth2Dialects::discord);
	}

	static OAuth2Registration slack() {
		return openId("Slack").issuer("https://slack.com")
			.urls("https://slack.com/openid/connect/authorize", "https://slack.com/api/openid.connect.token")
			.authentication(ClientAuthenticationMethod.CLIENT_SECRET_POST)
			.pkce(false);
	}

	static OAuth2Registration spotify() {
		return oauth2("Spotify")
			.urls("https://accounts.spotify.com/authorize", "https://accounts.spotify.com/api/token",
					"https://api.spotify.com/v1/me")
			.scopes("user-read-email")
			.claims(profile("account_id").withName("display_name").withPicture("images[0].url"));
	}

	static OAuth2Registration x() {
		return oauth2("X")
			.urls("https://x.com/i/oauth2/authorize", "https://api.x.com/2/oauth2/token",
					"https://api.x.com/2/users/me")
			.profileQuery("user.fields", "profile_image_url,confirmed_email")
			.scopes("users.read", "tweet.read", "users.email")
			.claims(profile("data.id").withEmail("data.confirmed_email", null, true)
				.withName("data.name", "data.username")
				.withPicture("data.profile_image_url"));
	}

	static OAuth2Registration yahoo() {
		String base = "https://api.login.yahoo.com";
		return openId("Yahoo").issuer(base)
			.urls(base + "/oauth2/request_auth", base + "/oauth2/get_token")
			.authentication(ClientAuthenticationMethod.CLIENT_SECRET_BASIC)
			.pkce(false);
	}

	/** LinkedIn refuses a code verifier, and leaves the nonce out of its ID tokens. */
	static OAuth2Registration linkedIn() {
		String base = "https://www.linkedin.com/oauth";
		OAuth2Registration linkedIn = openId("LinkedIn").issuer(base)
			.alias("https://www.linkedin.com")
			.urls(base + "/v2/authorization", base + "/v2/accessToken")
			.authentication(ClientAuthenticationMethod.CLIENT_SECRET_POST)
			.pkce(false);
		linkedIn.nonce = false;
		return linkedIn;
	}

	static OAuth2Registration gitLab(String base) {
		return openId("GitLab").issuer(base).urls(base + "/oauth/authorize", base + "/oauth/token");
	}

	/**
	 * A JumpCloud application accepts one client authentication method, whatever the
	 * metadata lists.
	 */
	static OAuth2Registration jumpCloud() {
		return openId("JumpCloud").issuer("https://oauth.id.jumpcloud.com")
			.authentication(ClientAuthenticationMethod.CLIENT_SECRET_POST);
	}

	/** For a profile with no verification flag, whose address is therefore unverified. */
	private static ClaimPaths profile(String subject) {
		return ClaimPaths.COMMON.withSubject(subject).withEmail("email", null, null);
	}

}
