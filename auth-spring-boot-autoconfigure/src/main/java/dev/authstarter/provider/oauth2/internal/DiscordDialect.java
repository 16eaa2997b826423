package dev.authstarter.provider.oauth2.internal;

import dev.authstarter.signin.Identity;
import dev.authstarter.signin.internal.remote.ClaimPaths;

/** Discord's profile has the avatar's hash instead of its URL. */
final class DiscordDialect implements OAuth2Dialect {

	@Override
	public Identity postProcess(Identity identity, CallbackContext context) {
		return ClaimPaths.text(identity.claims(), "id")
			.flatMap((id) -> ClaimPaths.text(identity.claims(), "avatar").map((hash) -> id + "/" + hash))
			.filter((path) -> identity.picture().isEmpty() && path.matches("\\w+/\\w+"))
			.map((path) -> identity.toBuilder().picture("https://cdn.discordapp.com/avatars/" + path + ".png").build())
			.orElse(identity);
	}

}
