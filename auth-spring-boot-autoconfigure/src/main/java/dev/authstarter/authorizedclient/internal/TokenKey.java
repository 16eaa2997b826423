package dev.authstarter.authorizedclient.internal;

import dev.authstarter.internal.Bytes;
import dev.authstarter.store.StoreKey;

/** Names a subject's tokens for one provider. */
record TokenKey(String subject, String provider) {

	static final String KIND = "provider-tokens";

	static String owner(String subject) {
		return Bytes.digest(subject);
	}

	StoreKey storeKey() {
		return new StoreKey(KIND, owner(this.subject), this.provider);
	}

	/** Unambiguous, since a provider's name has no space. */
	String id() {
		return this.provider + " " + this.subject;
	}

}
