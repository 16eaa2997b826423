package dev.authstarter.message.internal;

import java.util.Locale;

/** Tells a person of a change to their account. */
public interface SecurityNotifier {

	/**
	 * Sends one notice.
	 * @param kind picks the text {@code auth.notice.<kind>}
	 */
	void send(String email, String kind, Locale locale);

}
