package dev.authstarter.factor;

import java.time.Instant;
import java.util.Optional;

/**
 * A factor as returned by {@link Factors#list}. It holds no secret. Only the starter
 * implements it.
 */
public interface Factor {

	/**
	 * The id to pass to {@link Factors#remove}. It is opaque, and unique only among one
	 * subject's factors.
	 */
	String id();

	/** The kind of factor. */
	Kind kind();

	/** The name of a passkey, which is user input. Other kinds have none. */
	Optional<String> name();

	/** When it was added. */
	Instant createdAt();

	/** When it was last used to sign in. Empty if never. */
	Optional<Instant> lastUsedAt();

	/** The kinds of factor. Later releases may add more. */
	enum Kind {

		/** A WebAuthn credential. */
		PASSKEY,

		/** An authenticator app that generates TOTP codes. */
		AUTHENTICATOR_APP,

		/** All of the unused recovery codes together. */
		RECOVERY_CODES

	}

}
