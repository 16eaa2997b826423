package dev.authstarter.event;

import java.time.Instant;
import java.util.Optional;

/**
 * A security-relevant event, such as a sign-in, a failed second factor or a blocked
 * account. One listener receives them all.
 *
 * <pre class="code">
 * &#64;EventListener
 * void on(AuthEvent event) {
 *     if (event.type().equals(AuthEvent.FACTOR_FAILED)) {
 *         this.alerts.raise(event.subject().orElseThrow(), event.ip());
 *     }
 * }
 * </pre>
 * <p>
 * Listeners run on the thread and the node that caused the event. An exception from a
 * listener is logged and changes nothing. No event holds a password, a code or a token.
 * Treat {@link #address()}, {@link #reason()} and {@link #userAgent()} as user input.
 * <p>
 * Later releases may add types. Only the starter implements this interface.
 */
public interface AuthEvent {

	/** A sign-in passed its last step. */
	String SIGNED_IN = "signed_in";

	/** A sign-in failed. The detail is the error code. */
	String SIGN_IN_FAILED = "sign_in_failed";

	/** A user signed out. */
	String SIGNED_OUT = "signed_out";

	/** A session was created without a sign-in, by {@code replace} or the application. */
	String SESSION_CREATED = "session_created";

	/** A session was revoked. The detail is the cause. */
	String SESSION_REVOKED = "session_revoked";

	/** An email address got its first password. */
	String REGISTERED = "registered";

	/** A signed-in user changed their password, or failed to. */
	String PASSWORD_CHANGED = "password_changed";

	/** A user set a new password with a code that was sent to them. */
	String PASSWORD_RESET = "password_reset";

	/** A user changed their email address, or failed to. The address is the new one. */
	String EMAIL_CHANGED = "email_changed";

	/** A passkey or MFA factor changed. The detail is the change. */
	String FACTOR_CHANGED = "factor_changed";

	/** A second factor was wrong. The event always has a subject. */
	String FACTOR_FAILED = "factor_failed";

	/** A user gave an OAuth client access. */
	String CONSENT_GIVEN = "consent_given";

	/** A user withdrew an OAuth client's access. */
	String CONSENT_REMOVED = "consent_removed";

	/** The token endpoint refused a client. The detail is the OAuth error code. */
	String TOKEN_REFUSED = "token_refused";

	/** A long-lived bearer token was created for the subject. */
	String API_KEY_CREATED = "api_key_created";

	/** An account was blocked. */
	String ACCOUNT_BLOCKED = "account_blocked";

	/** An account's block was lifted. */
	String ACCOUNT_UNBLOCKED = "account_unblocked";

	/** The rate limits of an address were cleared. */
	String ACCOUNT_UNLOCKED = "account_unlocked";

	/** An account's data was exported. */
	String ACCOUNT_EXPORTED = "account_exported";

	/** An account was deleted. */
	String ACCOUNT_DELETED = "account_deleted";

	/** The actor began to impersonate the subject. */
	String IMPERSONATION_STARTED = "impersonation_started";

	/** The actor stopped impersonating the subject. */
	String IMPERSONATION_ENDED = "impersonation_ended";

	/** The actor began an action in the support console. The detail is its name. */
	String CONSOLE_ACTION = "console_action";

	/**
	 * The enterprise connection that the tenant names was changed. The detail says how.
	 */
	String CONNECTION_CHANGED = "connection_changed";

	/**
	 * Returns what happened: one of this interface's constants.
	 */
	String type();

	/**
	 * Returns when it happened.
	 */
	Instant time();

	/**
	 * Returns whether it succeeded.
	 */
	Outcome outcome();

	/**
	 * Returns the subject whose account the event concerns.
	 */
	Optional<String> subject();

	/**
	 * Returns who acted on the subject's account, if that was somebody else: a member of
	 * staff in the support console, or an impersonator.
	 */
	Optional<String> actor();

	/**
	 * Returns the email address, phone number or user name, as it was typed.
	 */
	Optional<String> address();

	/**
	 * Returns the name of the sign-in provider.
	 */
	Optional<String> provider();

	/**
	 * Returns the id of the OAuth client.
	 */
	Optional<String> clientId();

	/**
	 * Returns the tenant whose provider the user signed in with.
	 */
	Optional<String> tenant();

	/**
	 * Returns the id of the session, which is not a secret.
	 */
	Optional<String> sessionId();

	/**
	 * Returns the IP address of the request that caused the event.
	 */
	Optional<String> ip();

	/**
	 * Returns the {@code User-Agent} header of the request that caused the event.
	 */
	Optional<String> userAgent();

	/**
	 * Returns a lower-case code that refines the type, such as an error code or the kind
	 * of factor change.
	 */
	Optional<String> detail();

	/**
	 * Returns the reason that the actor or the application gave, as free text.
	 */
	Optional<String> reason();

	/**
	 * Whether what an event describes took effect.
	 */
	enum Outcome {

		/** It took effect. */
		SUCCESS,

		/** It was refused or failed. */
		FAILURE

	}

}
