package dev.authstarter.message.internal;

import java.util.Locale;

import dev.authstarter.message.Message;
import dev.authstarter.message.MessageSender;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Writes links, codes and notices to the log, for development. */
public final class ConsoleMessageSender implements MessageSender {

	private static final Log logger = LogFactory.getLog(ConsoleMessageSender.class);

	@Override
	public void send(Message message) {
		logger.info("%s for %s: %s".formatted(message.link().isPresent() ? "Link" : "Code", message.to(),
				message.secret()));
	}

	public static void notice(String email, String kind, Locale locale) {
		logger.info("Security notice for %s: %s".formatted(email, kind));
	}

}
