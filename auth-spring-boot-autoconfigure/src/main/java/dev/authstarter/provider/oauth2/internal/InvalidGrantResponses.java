package dev.authstarter.provider.oauth2.internal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

import dev.authstarter.signin.internal.remote.ClaimPaths;
import dev.authstarter.signin.internal.remote.ProviderResponse;

/**
 * Recognises {@code invalid_grant} (RFC 6749 §5.2) in each provider's form. A match
 * deletes a user's tokens, so no error that a wrong client secret or an outage could
 * cause belongs here.
 */
final class InvalidGrantResponses {

	/** GitHub and Slack answer with 200, and Auth0 with 403. */
	private static final Set<Integer> STATUSES = Set.of(200, 400, 401, 403);

	/** The standard code, GitHub's, Slack's two, and Microsoft's for a new MFA policy. */
	private static final Set<String> CODES = Set.of("invalid_grant", "bad_refresh_token", "invalid_refresh_token",
			"token_revoked", "interaction_required");

	/** What X and LinkedIn say with the code {@code invalid_request}. */
	private static final List<String> DESCRIPTIONS = List.of("value passed for the token was invalid",
			"refresh token is invalid, expired or revoked");

	private InvalidGrantResponses() {
	}

	static boolean matches(ProviderResponse reply) {
		Map<String, Object> fields = reply.content().orElse(Map.of());
		String error = text(fields, "error");
		boolean described = error.equals("invalid_request")
				&& DESCRIPTIONS.stream().anyMatch(text(fields, "error_description")::contains);
		// Twitch sends only a message.
		boolean twitch = text(fields, "message").equals("invalid refresh token");
		return STATUSES.contains(reply.raw().status()) && (CODES.contains(error) || described || twitch);
	}

	private static String text(Map<String, Object> fields, String name) {
		return ClaimPaths.text(fields, name).orElse("").toLowerCase(Locale.ROOT);
	}

}
