package dev.authstarter.autoconfigure.internal.provider;

import java.util.List;
import java.util.Objects;

import dev.authstarter.autoconfigure.internal.check.Deployment;
import dev.authstarter.autoconfigure.internal.check.StartupCheck;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.MessageProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.Origin;
import dev.authstarter.internal.Site;
import dev.authstarter.message.MessageSender;
import dev.authstarter.message.SecurityNoticeSender;
import dev.authstarter.message.internal.ComposingSecurityNotifier;
import dev.authstarter.message.internal.ConsoleMessageSender;
import dev.authstarter.message.internal.InboxMessageSender;
import dev.authstarter.message.internal.MailComposer;
import dev.authstarter.message.internal.MailMessageSender;
import dev.authstarter.message.internal.SecurityNotifier;
import dev.authstarter.message.internal.SentMessageListener;
import dev.authstarter.signin.internal.address.MessageDispatcher;
import dev.authstarter.web.internal.route.InboxController;
import dev.authstarter.web.internal.route.Routes;

import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;
import org.springframework.mail.javamail.JavaMailSender;

/**
 * Chooses the senders. They are lazy, so that an application with no links or codes needs
 * none.
 */
@Configuration(proxyBeanMethods = false)
public final class MessageConfiguration {

	private final InboxMessageSender inbox = new InboxMessageSender();

	@Bean
	static StartupCheck authStarterMessageSenderCheck(AuthProperties properties, Deployment deployment,
			ApplicationContext context) {
		return new MessageSenderCheck(new AvailableSenders(properties.messages(), context), deployment);
	}

	@Bean
	@Lazy
	MessageDispatcher authStarterMessageDispatcher(AuthProperties properties, Site site, ApplicationContext context) {
		List<SentMessageListener> listeners = context.getBeanProvider(SentMessageListener.class).stream().toList();
		return new MessageDispatcher(sender(properties, site, !listeners.isEmpty(), context), listeners);
	}

	@Bean
	@Lazy
	SecurityNotifier authStarterSecurityNotifier(AuthProperties properties, Site site, ApplicationContext context) {
		AvailableSenders senders = new AvailableSenders(properties.messages(), context);
		if (senders.usesDevelopmentSender()) {
			return ConsoleMessageSender::notice;
		}
		SecurityNoticeSender own = Settings.uniqueBean(SecurityNoticeSender.class, context);
		if (own != null) {
			return new ComposingSecurityNotifier(context.getBean(MailComposer.class), own);
		}
		if (senders.hasSpringMail() && senders.hasFromAddress()) {
			// A method reference, since the sender itself would be a second MessageSender
			// bean.
			return Mail.sender(properties.messages(), context)::notice;
		}
		return site.origin().loopback() ? ConsoleMessageSender::notice : (email, kind, locale) -> {
		};
	}

	private MessageSender sender(AuthProperties properties, Site site, boolean underTest, ApplicationContext context) {
		MessageProperties settings = properties.messages();
		MessageProperties.Sender chosen = settings.sender();
		if (chosen == MessageProperties.Sender.INBOX) {
			return this.inbox;
		}
		if (chosen == MessageProperties.Sender.CONSOLE) {
			return new ConsoleMessageSender();
		}
		MessageSender own = (chosen == null) ? Settings.uniqueBean(MessageSender.class, context) : null;
		if (own != null) {
			return own;
		}
		if (new AvailableSenders(properties.messages(), context).hasSpringMail()) {
			return Mail.sender(settings, context);
		}
		Settings.require(chosen == null, "auth.messages.sender is 'mail', but Spring Mail is not set up.",
				"Add spring-boot-starter-mail and set spring.mail.host.");
		Settings.require(site.origin().loopback() || underTest,
				"A provider sends links or codes, but nothing can deliver them (auth.messages.sender).",
				"Add spring-boot-starter-mail and set spring.mail.host and auth.messages.from, or declare a MessageSender bean.");
		return new ConsoleMessageSender();
	}

	@Bean
	@ConditionalOnProperty(name = "auth.messages.sender", havingValue = "inbox")
	Routes authStarterInboxRoute(Site site, Environment environment) {
		Settings.require(site.origin().loopback() && Origin.isLoopback(environment.getProperty("server.address", "")),
				"auth.messages.sender is 'inbox', which lets whoever reaches the application sign in as anybody.",
				"Use it only with server.address: 127.0.0.1 and an auth.base-url on localhost.");
		return new Routes(site, new InboxController(this.inbox));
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
