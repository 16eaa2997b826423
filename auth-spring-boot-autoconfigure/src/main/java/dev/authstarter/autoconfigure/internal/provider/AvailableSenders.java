package dev.authstarter.autoconfigure.internal.provider;

import dev.authstarter.autoconfigure.internal.settings.MessageProperties;
import dev.authstarter.message.Message;
import dev.authstarter.message.MessageSender;

import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/** What can deliver messages, judged by the settings and bean definitions alone. */
public record AvailableSenders(MessageProperties properties, ApplicationContext beans) {

	private static final String MAIL_SENDER = "org.springframework.mail.javamail.JavaMailSender";

	/**
	 * Whether links and codes go to the console or the inbox, by the settings' choice.
	 */
	boolean usesDevelopmentSender() {
		MessageProperties.Sender chosen = this.properties.sender();
		return chosen == MessageProperties.Sender.CONSOLE || chosen == MessageProperties.Sender.INBOX;
	}

	/** Whether links and codes go to a {@link MessageSender} of the application's. */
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
	 * An application whose providers all send texts has a sender that may be unable to
	 * send email.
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
