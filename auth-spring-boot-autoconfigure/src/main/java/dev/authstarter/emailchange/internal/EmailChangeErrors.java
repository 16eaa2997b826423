package dev.authstarter.emailchange.internal;

/** The error codes of an email change. */
final class EmailChangeErrors {

	static final String INVALID_EMAIL = "invalid_email";

	static final String NO_CODE_SENT = "no_code_sent";

	static final String UNCHANGED = "email_unchanged";

	static final String NOT_CHANGEABLE = "email_not_changeable";

	static final String SHARED = "email_shared";

	static final String TAKEN = "email_taken";

	static final String CHANGED = "email_changed";

	private EmailChangeErrors() {
	}

}
