package dev.authstarter.message.internal;

import java.util.List;

import dev.authstarter.message.Message;
import dev.authstarter.message.MessageSender;

/** The sender that the settings chose, with whatever listens to it. */
public final class Outbox {

	private final MessageSender sender;

	private final List<MessageTap> taps;

	public Outbox(MessageSender sender, List<MessageTap> taps) {
		this.sender = sender;
		this.taps = taps;
	}

	public boolean reaches(Message.Channel channel) {
		return channel == Message.Channel.EMAIL || !(this.sender instanceof MailMessageSender);
	}

	public void send(Message message) {
		this.sender.send(message);
		this.taps.forEach((tap) -> tap.sent(message));
	}

}
