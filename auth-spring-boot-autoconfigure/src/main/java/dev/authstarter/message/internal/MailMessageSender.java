package dev.authstarter.message.internal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;

import dev.authstarter.internal.SetupException;
import dev.authstarter.message.Message;
import dev.authstarter.message.MessageSender;
import jakarta.mail.MessagingException;
import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMultipart;

import org.springframework.mail.javamail.JavaMailSender;
import org.springframework.mail.javamail.JavaMailSenderImpl;
import org.springframework.mail.javamail.MimeMessageHelper;

/** Sends through Spring Mail, with a text and an HTML part. */
public final class MailMessageSender implements MessageSender {

	private final JavaMailSender mail;

	private final String from;

	private final String domain;

	private final MailComposer composer;

	public MailMessageSender(JavaMailSender mail, String from, MailComposer composer) {
		try {
			InternetAddress address = new InternetAddress(from, true);
			address.validate();
			this.domain = address.getAddress().substring(address.getAddress().lastIndexOf('@') + 1);
		}
		catch (AddressException ex) {
			throw new SetupException("auth.messages.from is not a valid email address: '%s'.".formatted(from),
					"Use a form such as hello@example.com or \"Example <hello@example.com>\".", ex);
		}
		if (mail instanceof JavaMailSenderImpl configurable) {
			addMissingTimeouts(configurable);
		}
		this.mail = mail;
		this.from = from;
		this.composer = composer;
	}

	/** Jakarta Mail waits for ever unless told otherwise. */
	private static void addMissingTimeouts(JavaMailSenderImpl mail) {
		for (String protocol : List.of("smtp", "smtps")) {
			for (String timeout : List.of("connectiontimeout", "timeout", "writetimeout")) {
				mail.getSession().getProperties().putIfAbsent("mail." + protocol + "." + timeout, "15000");
			}
		}
	}

	@Override
	public void send(Message message) {
		send(message.to(), this.composer.compose(message));
	}

	public void notice(String email, String kind, Locale locale, Map<String, String> details) {
		send(email, this.composer.notice(kind, locale, details));
	}

	private void send(String to, MailComposer.Mail content) {
		this.mail.send((mime) -> {
			MimeMessageHelper helper = new MimeMessageHelper(mime, "UTF-8");
			helper.setFrom(this.from);
			helper.setTo(to);
			helper.setSubject(content.subject());
			mime.setContent(alternatives(content));
			// Jakarta Mail's default has the local host name, which spam filters
			// penalize.
			mime.setHeader("Message-ID", "<" + UUID.randomUUID() + "@" + this.domain + ">");
			if (content.language() != null) {
				mime.setHeader("Content-Language", content.language());
			}
			// RFC 3834: keeps out-of-office replies from answering with the link quoted.
			mime.setHeader("Auto-Submitted", "auto-generated");
			// Microsoft Exchange's equivalent.
			mime.setHeader("X-Auto-Response-Suppress", "OOF, AutoReply");
		});
	}

	/**
	 * Spring's helper would wrap them in multipart/mixed, as if there were attachments.
	 */
	private static MimeMultipart alternatives(MailComposer.Mail content) throws MessagingException {
		MimeBodyPart text = new MimeBodyPart();
		text.setText(content.text(), "UTF-8");
		MimeBodyPart html = new MimeBodyPart();
		html.setText(content.html(), "UTF-8", "html");
		return new MimeMultipart("alternative", text, html);
	}

}
