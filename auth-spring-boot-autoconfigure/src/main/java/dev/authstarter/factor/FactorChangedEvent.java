package dev.authstarter.factor;

/** Published when a user's factors change. Only the starter implements it. */
public interface FactorChangedEvent {

	/** The subject whose factors changed. */
	String subject();

	/** What happened. */
	Change change();

	/** The kinds of change. Later releases may add more. */
	enum Change {

		/** A passkey was added. */
		PASSKEY_ADDED,

		/** A passkey was renamed. */
		PASSKEY_RENAMED,

		/** A passkey was removed. */
		PASSKEY_REMOVED,

		/** The user's passkeys became their second factor. */
		PASSKEY_REQUIRED,

		/** An authenticator app was enrolled, possibly replacing another. */
		AUTHENTICATOR_APP_ADDED,

		/** The authenticator app was removed. */
		AUTHENTICATOR_APP_REMOVED,

		/** The recovery codes were regenerated. */
		RECOVERY_CODES_REPLACED,

		/** A recovery code was used to sign in. */
		RECOVERY_CODE_USED,

		/** The recovery codes were removed. */
		RECOVERY_CODES_REMOVED,

		/** The user turned MFA off. */
		SECOND_FACTOR_OFF

	}

}
