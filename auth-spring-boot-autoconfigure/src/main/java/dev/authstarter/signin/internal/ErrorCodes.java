package dev.authstarter.signin.internal;

import dev.authstarter.signin.SignInException;
import dev.authstarter.store.StoreUnavailableException;

/** The errors that end a step, and the status of each. Any other code is a 400. */
public final class ErrorCodes {

	public static final String INVALID_REQUEST = "invalid_request";

	public static final String REQUEST_TOO_LARGE = "request_too_large";

	public static final String FLOW_MISSING = "flow_missing";

	public static final String FLOW_EXPIRED = "flow_expired";

	public static final String STATE_MISMATCH = "state_mismatch";

	public static final String UNKNOWN_PROVIDER = "unknown_provider";

	public static final String INVALID_CLAIM = "invalid_claim";

	public static final String INVALID_LINK = "invalid_link";

	public static final String BACKGROUND_REQUEST = "background_request";

	public static final String INVALID_CODE = "invalid_code";

	public static final String INVALID_PASSKEY = "invalid_passkey";

	public static final String PASSKEY_NOT_OFFERED = "passkey_not_offered";

	public static final String NO_LASTING_SUBJECT = "no_lasting_subject";

	public static final String STALE_SIGN_IN = "stale_sign_in";

	public static final String ANOTHER_ACCOUNT = "another_account";

	public static final String LINKING_SESSION_ENDED = "linking_session_ended";

	public static final String FORBIDDEN = "forbidden";

	public static final String NOT_FOUND = "not_found";

	public static final String CROSS_SITE = "cross_site";

	public static final String ACCESS_DENIED = "access_denied";

	public static final String NOT_ALLOWED = "not_allowed";

	public static final String ACCOUNT_BLOCKED = "account_blocked";

	public static final String SSO_REQUIRED = "sso_required";

	public static final String CONNECTION_DISABLED = "connection_disabled";

	public static final String REJECTED = "rejected";

	public static final String TOO_MANY_REQUESTS = "too_many_requests";

	public static final String TOO_MANY_ATTEMPTS = "too_many_attempts";

	public static final String REGISTRATION_CLOSED = "registration_closed";

	public static final String PROVIDER_ERROR = "provider_error";

	public static final String SEND_FAILED = "send_failed";

	public static final String UNAVAILABLE = "temporarily_unavailable";

	public static final String BASE_URL_UNSET = "base_url_unset";

	public static final String SESSION_TOO_LARGE = "session_too_large";

	public static final String SERVER_ERROR = "server_error";

	private ErrorCodes() {
	}

	/**
	 * Whether the error leaves the flow as it was, so that the request can be repeated.
	 */
	public static boolean isTransient(String code) {
		return code.equals(UNAVAILABLE) || code.equals(TOO_MANY_REQUESTS);
	}

	public static int status(String code) {
		return switch (code) {
			case CROSS_SITE, ACCESS_DENIED, NOT_ALLOWED, ACCOUNT_BLOCKED, SSO_REQUIRED, CONNECTION_DISABLED, REJECTED,
					REGISTRATION_CLOSED, PASSKEY_NOT_OFFERED, NO_LASTING_SUBJECT, STALE_SIGN_IN, ANOTHER_ACCOUNT,
					FORBIDDEN ->
				403;
			case UNKNOWN_PROVIDER, NOT_FOUND -> 404;
			case TOO_MANY_REQUESTS, TOO_MANY_ATTEMPTS -> 429;
			case SERVER_ERROR -> 500;
			case PROVIDER_ERROR, SEND_FAILED -> 502;
			case UNAVAILABLE -> 503;
			default -> 400;
		};
	}

	/** The code that an event reports for a failure. */
	public static String of(RuntimeException failure) {
		if (failure instanceof SignInException refusal) {
			return refusal.code();
		}
		return (failure instanceof StoreUnavailableException) ? UNAVAILABLE : SERVER_ERROR;
	}

}
