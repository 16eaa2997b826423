package dev.authstarter.autoconfigure.internal.provider;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

import dev.authstarter.autoconfigure.internal.check.Deployment;
import dev.authstarter.autoconfigure.internal.check.StartupCheck;
import dev.authstarter.autoconfigure.internal.check.StartupProblem;
import dev.authstarter.message.Message;
import dev.authstarter.message.SecurityNoticeSender;
import dev.authstarter.message.internal.SentMessageListener;

/** Stops start-up if links, codes or security notices could not be delivered. */
record MessageSenderCheck(AvailableSenders senders, Deployment deployment) implements StartupCheck {

	@Override
	public List<StartupProblem> problems() {
		if (this.senders.usesDevelopmentSender()) {
			return List.of();
		}
		return (this.senders.usesCustomSender() ? noticeProblem() : messageProblem()).stream().toList();
	}

	private Optional<StartupProblem> messageProblem() {
		if (Arrays.stream(Message.Channel.values()).noneMatch(this.senders::requires)) {
			return Optional.empty();
		}
		if (this.senders.hasSpringMail()) {
			return this.senders.hasFromAddress() ? Optional.empty()
					: Optional.of(withMailSettings("auth.messages.from is not set, and mail needs a sender.",
							"Set it to an address at a domain of yours."));
		}
		if (!this.deployment.isProduction() || this.senders.hasBean(SentMessageListener.class)) {
			return Optional.empty();
		}
		return Optional.of(withMailSettings(
				"A provider sends links or codes, but nothing can deliver them (auth.messages.sender).",
				"Add spring-boot-starter-mail and set spring.mail.host and auth.messages.from, or declare a MessageSender bean."));
	}

	private Optional<StartupProblem> noticeProblem() {
		boolean delivered = this.senders.hasBean(SecurityNoticeSender.class)
				|| (this.senders.hasSpringMail() && this.senders.hasFromAddress());
		if (!this.deployment.isProduction() || !this.senders.sendsNotices() || delivered
				|| !this.senders.canSendEmail()) {
			return Optional.empty();
		}
		return Optional.of(withMailSettings(
				"Nothing can deliver security notices, such as that of a password reset: a MessageSender gets only links and codes.",
				"Declare a SecurityNoticeSender bean, or add spring-boot-starter-mail and set spring.mail.host and auth.messages.from."));
	}

	private StartupProblem withMailSettings(String description, String fix) {
		StartupProblem problem = StartupProblem.of(description, fix);
		if (!this.senders.hasSpringMail()) {
			problem = problem.withSetting("spring.mail.host", "${SMTP_HOST}");
		}
		return this.senders.hasFromAddress() ? problem : problem.withSetting("auth.messages.from", "${MAIL_FROM}");
	}

}
