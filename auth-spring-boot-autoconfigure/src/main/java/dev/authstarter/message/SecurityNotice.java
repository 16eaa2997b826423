package dev.authstarter.message;

import java.util.Locale;

/**
 * Tells a person of a change to how they sign in, such as a new password. It holds no
 * link, code or other secret. Only the starter implements it.
 */
public interface SecurityNotice {

	/** The email address. */
	String to();

	/**
	 * What happened, such as {@code password-set} or {@code passkey-added}. Its text has
	 * the key {@code auth.notice.<kind>}. Later releases may add kinds.
	 */
	String kind();

	/** The person's language. */
	Locale locale();

	/** The mail's subject, in that language. */
	String subject();

	/** The mail's body as plain text. */
	String text();

	/** The mail's body as HTML, in the application's theme. */
	String html();

}
