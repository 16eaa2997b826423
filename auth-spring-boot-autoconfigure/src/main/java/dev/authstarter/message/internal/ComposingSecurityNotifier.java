package dev.authstarter.message.internal;

import java.util.Locale;

import dev.authstarter.message.SecurityNotice;
import dev.authstarter.message.SecurityNoticeSender;

/** Renders each notice as mail, and passes it to a {@link SecurityNoticeSender}. */
public record ComposingSecurityNotifier(MailComposer composer,
		SecurityNoticeSender sender) implements SecurityNotifier {

	@Override
	public void send(String email, String kind, Locale locale) {
		MailComposer.Mail mail = this.composer.notice(kind, locale);
		this.sender.send(new Notice(email, kind, locale, mail.subject(), mail.text(), mail.html()));
	}

	private record Notice(String to, String kind, Locale locale, String subject, String text,
			String html) implements SecurityNotice {

		@Override
		public String toString() {
			return "SecurityNotice[" + this.kind + "]";
		}

	}

}
