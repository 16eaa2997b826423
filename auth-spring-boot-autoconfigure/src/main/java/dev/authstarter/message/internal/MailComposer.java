package dev.authstarter.message.internal;

import java.util.Locale;
import java.util.Map;

import dev.authstarter.message.Message;
import dev.authstarter.message.SecurityNotice;
import org.jspecify.annotations.Nullable;

/**
 * Renders messages as mail. The web package implements it, since it has the templates and
 * themes.
 */
public interface MailComposer {

	Mail compose(Message message);

	default Mail notice(String kind, Locale locale) {
		return notice(kind, locale, Map.of());
	}

	/** As above, with a line for each of the {@link SecurityNotice#details()}. */
	Mail notice(String kind, Locale locale, Map<String, String> details);

	/**
	 * A mail, ready to be sent.
	 *
	 * @param language for the header {@code Content-Language}, if there is to be one
	 */
	record Mail(String subject, String text, String html, @Nullable String language) {

		@Override
		public String toString() {
			return "Mail[hidden]";
		}

	}

}
