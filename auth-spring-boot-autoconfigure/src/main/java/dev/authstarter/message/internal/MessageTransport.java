package dev.authstarter.message.internal;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import dev.authstarter.message.Message;
import dev.authstarter.message.MessageSender;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Sends through the configured sender, and notifies the listeners. */
public final class MessageTransport {

	private static final Log logger = LogFactory.getLog(MessageTransport.class);

	/** Only its message distinguishes this Spring Mail exception from a rejected mail. */
	private static final String FAILED_ON_QUIT = "Failed to close server connection after message sending";

	private final MessageSender sender;

	private final List<SentMessageListener> listeners;

	public MessageTransport(MessageSender sender, List<SentMessageListener> listeners) {
		this.sender = sender;
		this.listeners = listeners;
	}

	public boolean supports(Message.Channel channel) {
		return channel == Message.Channel.EMAIL || !(this.sender instanceof MailMessageSender);
	}

	public void send(Message message) {
		try {
			this.sender.send(message);
		}
		catch (RuntimeException ex) {
			if (!wasAccepted(ex)) {
				throw ex;
			}
			logger.debug("The mail server accepted a message, and then failed to end the connection");
		}
		this.listeners.forEach((listener) -> listener.sent(message));
	}

	/** An application's own sender may use Spring Mail too, and wrap what it throws. */
	private static boolean wasAccepted(Throwable failure) {
		return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
			.limit(10)
			.anyMatch((cause) -> String.valueOf(cause.getMessage()).startsWith(FAILED_ON_QUIT));
	}

}
