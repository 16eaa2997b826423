package dev.authstarter.message.internal;

import java.util.Locale;

/** Sends security notices about changes to an account. */
public interface SecurityNotifier {

	/**
	 * Sends one notice.
	 * @param kind picks the text {@code auth.notice.<kind>}
	 */
	void send(String email, String kind, Locale locale);

}
