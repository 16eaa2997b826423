package dev.authstarter.emailchange.internal;

import java.util.List;
import java.util.Locale;

import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionLineages;

/**
 * A change to a verified address that has begun and not yet finished.
 *
 * @param lineage the {@linkplain SessionLineages lineage} of the session that stays
 * @param language the language of the security notice
 * @param accepted whether the application is known to have stored the new address
 */
record EmailChange(String subject, String from, String to, String lineage, String language, boolean accepted) {

	static EmailChange of(SessionRow session, String from, String to, Locale locale) {
		return new EmailChange(session.subject(), from, to, SessionLineages.of(session.id()), locale.toLanguageTag(),
				false);
	}

	EmailChange asAccepted() {
		return new EmailChange(this.subject, this.from, this.to, this.lineage, this.language, true);
	}

	List<String> addresses() {
		return List.of(this.to, this.from);
	}

}
