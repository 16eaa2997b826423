package dev.authstarter.autoconfigure.internal.provider;

import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.Origin;
import dev.authstarter.internal.Site;
import dev.authstarter.message.internal.SecurityNotifier;
import dev.authstarter.message.internal.SentMessageListener;
import dev.authstarter.signin.internal.address.MessageDispatcher;
import dev.authstarter.signin.internal.address.SentSecretIndex;
import dev.authstarter.web.internal.route.InboxController;
import dev.authstarter.web.internal.route.Routes;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;

/** The senders are lazy, so that an application with no links or codes needs none. */
@Configuration(proxyBeanMethods = false)
public final class MessageConfiguration {

	@Bean
	MessageSenders authStarterMessageSenders(AuthProperties properties, ApplicationContext context) {
		return new MessageSenders(properties.messages(), context);
	}

	@Bean
	@Lazy
	MessageDispatcher authStarterMessageDispatcher(MessageSenders senders, Site site, SentSecretIndex index,
			ObjectProvider<SentMessageListener> listeners) {
		return new MessageDispatcher(senders.sender(site), index, listeners.stream().toList());
	}

	@Bean
	@Lazy
	SecurityNotifier authStarterSecurityNotifier(MessageSenders senders, Site site) {
		return senders.notifier(site);
	}

	@Bean
	@ConditionalOnProperty(name = "auth.messages.sender", havingValue = "inbox")
	Routes authStarterInboxRoute(MessageSenders senders, Site site, Environment environment) {
		Settings.require(site.origin().loopback() && Origin.isLoopback(environment.getProperty("server.address", "")),
				"auth.messages.sender is 'inbox', which lets anyone who can reach the application sign in as any user.",
				"Use it only with server.address: 127.0.0.1 and an auth.base-url on localhost.");
		return new Routes(site, new InboxController(senders.inbox));
	}

}
