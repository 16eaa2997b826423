package dev.authstarter.authorizedclient.internal;

import dev.authstarter.signin.internal.StoredIdentity;
import org.jspecify.annotations.Nullable;

/**
 * Whose tokens a principal may use.
 *
 * @param subject the subject under which the tokens are stored
 * @param stable false if the subject is a hash of a record, which two people may share
 * @param identity the identity that signed in, if there was a sign-in
 */
record TokenOwner(String subject, boolean stable, @Nullable StoredIdentity identity) {

	TokenKey key(String provider) {
		return new TokenKey(this.subject, provider);
	}

	boolean mayUse(String provider, StoredTokens tokens) {
		return this.stable || (this.identity != null && signedInWith(provider)
				&& this.identity.subject().equals(tokens.account().subject()));
	}

	boolean signedInWith(String provider) {
		return this.identity != null && this.identity.provider().equals(provider);
	}

}
