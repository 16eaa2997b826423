package dev.authstarter.provider.oauth2.internal;

import dev.authstarter.signin.Identity;
import dev.authstarter.signin.internal.remote.ClaimPaths;

/**
 * Puts the workspace into the subject, since a user id is unique only within it.
 *
 * @param delegate runs first, and may reject the identity
 */
record SlackDialect(OAuth2Dialect delegate) implements OAuth2Dialect {

	static final String TEAM = "https://slack.com/team_id";

	@Override
	public Identity postProcess(Identity identity, CallbackContext context) {
		return QualifiedSubjects.qualify(
				ClaimPaths.text(identity.claims(), TEAM).orElseThrow(() -> IdTokenVerifier.invalid("has no team id")),
				this.delegate.postProcess(identity, context));
	}

}
