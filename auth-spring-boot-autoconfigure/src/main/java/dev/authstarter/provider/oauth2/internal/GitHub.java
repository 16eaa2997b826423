package dev.authstarter.provider.oauth2.internal;

import java.util.Map;
import java.util.Objects;

import dev.authstarter.internal.Json;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.internal.remote.ProviderHttp;
import dev.authstarter.signin.internal.remote.ProviderReply;
import dev.authstarter.signin.internal.remote.ProviderUrls;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

import org.springframework.http.HttpHeaders;

/**
 * GitHub's profile has only the public address, so the proven one is read from a list.
 */
final class GitHub implements Dialect {

	private static final int PAGE_SIZE = 100;

	private static final int MAX_PAGES = 5;

	@Override
	public Identity finish(Identity identity, Ending ending) {
		if (Boolean.FALSE.equals(ending.registration().claims.trustEmail())) {
			return identity;
		}
		for (int page = 1; page <= MAX_PAGES; page++) {
			JsonNode entries = addresses(page, identity.tokens().accessToken().orElseThrow(), ending);
			for (JsonNode entry : entries) {
				if (entry.path("primary").asBoolean(false) && entry.path("verified").asBoolean(false)) {
					return identity.toBuilder().provenEmail(entry.path("email").asString("")).build();
				}
			}
			if (entries.size() < PAGE_SIZE) {
				break;
			}
		}
		return identity;
	}

	private static JsonNode addresses(int page, String token, Ending ending) {
		String user = Objects.requireNonNull(ending.registration().endpoints.userInfo()).split("\\?", 2)[0];
		ProviderReply reply = ending.http()
			.get("The address list",
					ProviderUrls.withoutSlash(user) + "/emails?per_page=" + PAGE_SIZE + "&page=" + page,
					Map.of(HttpHeaders.AUTHORIZATION, "Bearer " + token));
		// The token lacks the scope, or the GitHub App the permission.
		if (reply.refused()) {
			return Json.MAPPER.createArrayNode();
		}
		try {
			JsonNode entries = Json.tree(reply.body());
			if (reply.status() == 200 && entries.isArray()) {
				return entries;
			}
		}
		catch (JacksonException ex) {
			throw ProviderHttp.failure(reply + " with no readable content");
		}
		throw ProviderHttp.failure(reply + " with no list");
	}

}
