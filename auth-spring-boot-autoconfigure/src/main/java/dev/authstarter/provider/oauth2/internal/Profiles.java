package dev.authstarter.provider.oauth2.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.LogText;
import dev.authstarter.internal.Urls;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.internal.remote.ClaimPaths;
import dev.authstarter.signin.internal.remote.ProviderHttp;
import dev.authstarter.signin.internal.remote.ProviderReply;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.http.HttpHeaders;

/** Finds out whom a set of tokens stands for. */
final class Profiles {

	private static final Log logger = LogFactory.getLog(Profiles.class);

	private final Registration registration;

	private final AuthorizationServer server;

	private final ProviderHttp http;

	Profiles(Registration registration, AuthorizationServer server, ProviderHttp http) {
		this.registration = registration;
		this.server = server;
		this.http = http;
	}

	/** In plain OAuth 2, from the profile URL or else from the token reply. */
	Identity.Builder ofGrant(TokenEndpoint.Grant grant) {
		ClaimPaths paths = this.registration.claims;
		Optional<String> url = this.server.userInfoUrl();
		if (url.isEmpty()) {
			return paths.identity(paths.subjectOrRandom(grant.rest()), grant.rest());
		}
		String token = grant.tokens().accessToken().orElseThrow();
		Map<String, Object> profile = call(url.get(), token).json(List.of(token));
		return paths.identity(paths.subject(profile), profile);
	}

	/** In OpenID Connect, from a verified ID token, with userinfo for what it lacks. */
	Identity.Builder ofIdToken(Map<String, Object> claims, Optional<String> accessToken) {
		ClaimPaths paths = this.registration.claims;
		Map<String, Object> more = accessToken.filter((any) -> wantsUserInfo(claims))
			.flatMap((token) -> this.server.userInfoUrl().flatMap((url) -> userInfo(url, token, claims)))
			.orElse(Map.of());
		Map<String, Object> merged = new LinkedHashMap<>(more);
		claims.forEach((name, value) -> merged.put(name, (value != null) ? value : more.get(name)));
		// One source's flag says nothing about the other source's address.
		Optional<String> email = paths.provenEmail(claims)
			.or(() -> paths.provenEmail(more))
			.filter((address) -> paths.provenEmail(merged).isPresent());
		return paths.identity(paths.subject(merged), merged).provenEmail(email.orElse(null));
	}

	private boolean wantsUserInfo(Map<String, Object> claims) {
		return switch (this.registration.userInfo) {
			case NEVER -> false;
			case ALWAYS -> true;
			case FOR_GAPS -> this.registration.allScopes().size() > 1 && this.registration.claims.hasGaps(claims);
		};
	}

	private Optional<Map<String, Object>> userInfo(String url, String token, Map<String, Object> claims) {
		ProviderReply reply = call(url, token);
		// An access token that was issued for another API is no good here.
		if (reply.refused()) {
			logger.info(LogText.of(reply) + "; going on with the ID token alone");
			return Optional.empty();
		}
		Map<String, Object> profile = reply.json(List.of(token));
		// OpenID Connect Core §5.3.2
		if (!ClaimPaths.text(claims, "sub").equals(ClaimPaths.text(profile, "sub"))) {
			throw IdTokenVerifier.invalid("and the userinfo answer are about different subjects");
		}
		return Optional.of(profile);
	}

	private ProviderReply call(String url, String token) {
		String withFields = url.contains("?") ? url : Urls.withQuery(url, this.registration.profileQuery);
		return this.http.get("The profile endpoint",
				this.registration.dialect.profileUrl(withFields, token, this.registration),
				Map.of(HttpHeaders.AUTHORIZATION, "Bearer " + token));
	}

}
