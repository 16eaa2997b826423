package dev.authstarter.provider.oauth2.internal;

import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.remote.ClaimPaths;

/**
 * Allows only accounts with this value in a claim. The matching authorization parameter
 * is only a hint, which a user can remove.
 *
 * @param property the setting, for the log
 */
record RequiredClaimDialect(String claim, String value, String property) implements OAuth2Dialect {

	@Override
	public Identity postProcess(Identity identity, CallbackContext context) {
		if (ClaimPaths.text(identity.claims(), this.claim).filter(this.value::equalsIgnoreCase).isEmpty()) {
			throw new SignInException(ErrorCodes.NOT_ALLOWED,
					"The claim %s does not match %s".formatted(this.claim, this.property));
		}
		return identity;
	}

}
