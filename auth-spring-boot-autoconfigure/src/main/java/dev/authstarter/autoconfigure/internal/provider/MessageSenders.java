package dev.authstarter.autoconfigure.internal.provider;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.check.Deployment;
import dev.authstarter.autoconfigure.internal.check.StartupCheck;
import dev.authstarter.autoconfigure.internal.check.StartupProblem;
import dev.authstarter.autoconfigure.internal.settings.MessageProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.Site;
import dev.authstarter.message.Message;
import dev.authstarter.message.MessageSender;
import dev.authstarter.message.SecurityNotice;
import dev.authstarter.message.SecurityNoticeSender;
import dev.authstarter.message.internal.InboxMessageSender;
import dev.authstarter.message.internal.MailComposer;
import dev.authstarter.message.internal.MailMessageSender;
import dev.authstarter.message.internal.SecurityNotifier;
import dev.authstarter.message.internal.SentMessageListener;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.mail.javamail.JavaMailSender;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/**
 * Chooses the senders of links, codes and security notices, and stops start-up if
 * something could not be delivered. The checks instantiate no sender.
 */
public final class MessageSenders implements StartupCheck {

	private static final Log logger = LogFactory.getLog(MessageSenders.class);

	private static final String MAIL_SENDER = "org.springframework.mail.javamail.JavaMailSender";

	private static final String NO_SENDER = "A provider sends magic links or one-time codes, but no email or SMS sender is configured (auth.messages.sender).";

	private static final String ADD_SENDER = "Add spring-boot-starter-mail and set spring.mail.host and auth.messages.from, or declare a MessageSender bean.";

	final InboxMessageSender inbox = new InboxMessageSender();

	private final MessageProperties properties;

	private final ApplicationContext context;

	MessageSenders(MessageProperties properties, ApplicationContext context) {
		this.properties = properties;
		this.context = context;
	}

	MessageSender sender(Site site) {
		MessageProperties.Sender chosen = this.properties.sender();
		if (chosen == MessageProperties.Sender.INBOX) {
			return this.inbox;
		}
		MessageSender own = (chosen == null) ? Settings.uniqueBean(MessageSender.class, this.context) : null;
		if (own != null) {
			return own;
		}
		if (chosen != MessageProperties.Sender.CONSOLE) {
			if (hasSpringMail()) {
				return Mail.sender(this.properties, this.context);
			}
			Settings.require(chosen == null, "auth.messages.sender is 'mail', but there is no JavaMailSender bean.",
					"Add spring-boot-starter-mail and set spring.mail.host.");
			Settings.require(site.origin().loopback() || hasBean(SentMessageListener.class), NO_SENDER, ADD_SENDER);
		}
		return (message) -> logger.info("%s for %s: %s".formatted(message.link().isPresent() ? "Link" : "Code",
				message.to(), message.secret()));
	}

	SecurityNotifier notifier(Site site) {
		SecurityNotifier console = (email, kind, locale, details) -> logger
			.info("Security notice for %s: %s".formatted(email, kind));
		if (usesDevelopmentSender()) {
			return console;
		}
		SecurityNoticeSender own = Settings.uniqueBean(SecurityNoticeSender.class, this.context);
		if (own != null) {
			MailComposer composer = this.context.getBean(MailComposer.class);
			return (email, kind, locale, details) -> {
				MailComposer.Mail mail = composer.notice(kind, locale, details);
				own.send(new Notice(email, kind, locale, details, mail.subject(), mail.text(), mail.html()));
			};
		}
		if (canUseSpringMail()) {
			// A method reference, since the sender would be a second MessageSender bean.
			return Mail.sender(this.properties, this.context)::notice;
		}
		return site.origin().loopback() ? console : (email, kind, locale, details) -> {
		};
	}

	/**
	 * If all providers send SMS, the application's sender may be unable to send email.
	 */
	public boolean canSendEmail() {
		return usesCustomSender() ? (requires(Message.Channel.EMAIL) || !requires(Message.Channel.PHONE))
				: (usesDevelopmentSender() || canUseSpringMail());
	}

	@Override
	public List<StartupProblem> problems() {
		if (usesDevelopmentSender() || canUseSpringMail()) {
			return List.of();
		}
		boolean production = this.context.getBean(Deployment.class).isProduction();
		if (usesCustomSender()) {
			boolean lost = production && usages().anyMatch(MessageUsage::sendsNotices)
					&& !hasBean(SecurityNoticeSender.class) && canSendEmail();
			return lost ? problem(
					"No sender is configured for security notices, such as the email after a password reset. A MessageSender receives only magic links and one-time codes.",
					"Declare a SecurityNoticeSender bean, or add spring-boot-starter-mail and set spring.mail.host and auth.messages.from.")
					: List.of();
		}
		if (!requires(Message.Channel.EMAIL) && !requires(Message.Channel.PHONE)) {
			return List.of();
		}
		if (hasSpringMail()) {
			return problem("auth.messages.from is not set, so emails would have no From address.",
					"Set auth.messages.from to an email address on your domain.");
		}
		return (production && !hasBean(SentMessageListener.class)) ? problem(NO_SENDER, ADD_SENDER) : List.of();
	}

	private List<StartupProblem> problem(String description, String fix) {
		StartupProblem problem = StartupProblem.of(description, fix);
		if (!hasSpringMail()) {
			problem = problem.withSetting("spring.mail.host", "${SMTP_HOST}");
		}
		return List.of(StringUtils.hasText(this.properties.from()) ? problem
				: problem.withSetting("auth.messages.from", "${MAIL_FROM}"));
	}

	private boolean usesDevelopmentSender() {
		MessageProperties.Sender chosen = this.properties.sender();
		return chosen == MessageProperties.Sender.CONSOLE || chosen == MessageProperties.Sender.INBOX;
	}

	private boolean usesCustomSender() {
		return this.properties.sender() == null && hasBean(MessageSender.class);
	}

	private boolean hasSpringMail() {
		ClassLoader loader = this.context.getClassLoader();
		return ClassUtils.isPresent(MAIL_SENDER, loader) && hasBean(ClassUtils.resolveClassName(MAIL_SENDER, loader));
	}

	private boolean canUseSpringMail() {
		return hasSpringMail() && StringUtils.hasText(this.properties.from());
	}

	private boolean requires(Message.Channel channel) {
		return usages().anyMatch((usage) -> usage.requires(channel));
	}

	private Stream<MessageUsage> usages() {
		return this.context.getBeanProvider(MessageUsage.class).stream();
	}

	private boolean hasBean(Class<?> type) {
		return BeanFactoryUtils.beanNamesForTypeIncludingAncestors(this.context, type, true, false).length > 0;
	}

	private record Notice(String to, String kind, Locale locale, Map<String, String> details, String subject,
			String text, String html) implements SecurityNotice {

		@Override
		public String toString() {
			return "SecurityNotice[" + this.kind + "]";
		}

	}

	/** Loaded only when Spring Mail is on the classpath. */
	private static final class Mail {

		private Mail() {
		}

		static MailMessageSender sender(MessageProperties settings, ApplicationContext context) {
			return new MailMessageSender(Objects.requireNonNull(Settings.uniqueBean(JavaMailSender.class, context)),
					Objects.requireNonNullElse(settings.from(), ""), context.getBean(MailComposer.class));
		}

	}

}
