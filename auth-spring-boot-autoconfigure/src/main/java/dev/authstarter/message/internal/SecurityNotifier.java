package dev.authstarter.message.internal;

import java.util.Locale;
import java.util.Map;

/** Sends security notices about changes to an account. */
public interface SecurityNotifier {

	/**
	 * Sends one notice.
	 * @param kind picks the text {@code auth.notice.<kind>}
	 */
	default void send(String email, String kind, Locale locale) {
		send(email, kind, locale, Map.of());
	}

	/**
	 * Sends one notice with further lines.
	 * @param details each key picks the text {@code auth.notice.detail.<key>}
	 */
	void send(String email, String kind, Locale locale, Map<String, String> details);

}
