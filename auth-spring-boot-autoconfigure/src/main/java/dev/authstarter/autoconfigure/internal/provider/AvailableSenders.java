package dev.authstarter.autoconfigure.internal.provider;

import dev.authstarter.autoconfigure.internal.settings.MessageProperties;
import dev.authstarter.message.Message;
import dev.authstarter.message.MessageSender;

import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/** Finds out what can deliver messages, without instantiating any sender. */
public record AvailableSenders(MessageProperties properties, ApplicationContext beans) {

	private static final String MAIL_SENDER = "org.springframework.mail.javamail.JavaMailSender";

	boolean usesDevelopmentSender() {
		MessageProperties.Sender chosen = this.properties.sender();
		return chosen == MessageProperties.Sender.CONSOLE || chosen == MessageProperties.Sender.INBOX;
	}

	boolean usesCustomSender() {
		return this.properties.sender() == null && hasBean(MessageSender.class);
	}

	boolean hasSpringMail() {
		ClassLoader loader = this.beans.getClassLoader();
		return ClassUtils.isPresent(MAIL_SENDER, loader) && hasBean(ClassUtils.resolveClassName(MAIL_SENDER, loader));
	}

	boolean hasFromAddress() {
		return StringUtils.hasText(this.properties.from());
	}

	/**
	 * If all providers send SMS, the application's sender may be unable to send email.
	 */
	public boolean canSendEmail() {
		if (!usesCustomSender()) {
			return usesDevelopmentSender() || (hasSpringMail() && hasFromAddress());
		}
		return requires(Message.Channel.EMAIL) || !requires(Message.Channel.PHONE);
	}

	boolean requires(Message.Channel channel) {
		return this.beans.getBeanProvider(MessageUsage.class).stream().anyMatch((usage) -> usage.requires(channel));
	}

	boolean sendsNotices() {
		return this.beans.getBeanProvider(MessageUsage.class).stream().anyMatch(MessageUsage::sendsNotices);
	}

	boolean hasBean(Class<?> type) {
		return BeanFactoryUtils.beanNamesForTypeIncludingAncestors(this.beans, type, true, false).length > 0;
	}

}
