package dev.authstarter.message;

import java.util.Locale;
import java.util.Map;

/**
 * An email that tells a user about a change to their account, or a new device.
 * <p>
 * It contains no link, code or other secret. Users who have no email address receive no
 * notices. Applications do not implement this interface.
 *
 * @see SecurityNoticeSender
 */
public interface SecurityNotice {

	/** Returns the recipient's email address. */
	String to();

	/**
	 * Returns what changed. The notice's text is the message {@code auth.notice.<kind>}.
	 * Later releases may add kinds to these:
	 * <ul>
	 * <li>{@code password-set}, after a password reset</li>
	 * <li>{@code password-changed}, {@code email-changed} and
	 * {@code account-deleted}</li>
	 * <li>{@code passkey-added}, {@code passkey-renamed}, {@code passkey-removed} and
	 * {@code passkey-required}</li>
	 * <li>{@code app-added} and {@code app-removed}, for a TOTP authenticator app</li>
	 * <li>{@code recovery-codes-replaced}, {@code recovery-code-used} and
	 * {@code recovery-codes-removed}</li>
	 * <li>{@code second-factor-off}</li>
	 * <li>{@code new-device}, after a sign-in from an unknown browser</li>
	 * </ul>
	 */
	String kind();

	/**
	 * Returns the facts that the body lists, as text for the reader. For
	 * {@code new-device} they are {@code device}, {@code time} and, if it is known,
	 * {@code ip}. Other kinds have none.
	 */
	default Map<String, String> details() {
		return Map.of();
	}

	/** Returns the locale in which the subject and body are written. */
	Locale locale();

	/** Returns the email's subject line. */
	String subject();

	/** Returns the email's body as plain text. */
	String text();

	/** Returns the email's body as HTML, in the application's theme. */
	String html();

}
