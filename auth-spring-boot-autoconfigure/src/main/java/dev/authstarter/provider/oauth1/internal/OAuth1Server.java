package dev.authstarter.provider.oauth1.internal;

import java.util.Map;

import dev.authstarter.signin.internal.remote.ClaimPaths;
import org.jspecify.annotations.Nullable;

/**
 * The endpoints and claim paths of an OAuth 1.0a provider.
 *
 * @param parameters added to the authorization URL
 */
record OAuth1Server(String requestTokenUrl, String authorizationUrl, String accessTokenUrl,
		@Nullable String userInfoUrl, Map<String, String> parameters, ClaimPaths claims) {

	private static final String SMUGMUG_OAUTH = "https://api.smugmug.com/services/oauth/1.0a/";

	/** SmugMug's profile has no id but the nickname. */
	static final OAuth1Server SMUGMUG = new OAuth1Server(SMUGMUG_OAUTH + "getRequestToken", SMUGMUG_OAUTH + "authorize",
			SMUGMUG_OAUTH + "getAccessToken", "https://api.smugmug.com/api/v2!authuser",
			Map.of("Access", "Public", "Permissions", "Read"),
			ClaimPaths.COMMON.withSubject("Response.User.NickName")
				.withEmail("Response.User.Email", null, null)
				.withName("Response.User.Name", "Response.User.NickName"));

}
