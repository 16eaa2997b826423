package dev.authstarter.message.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

import dev.authstarter.message.Message;
import dev.authstarter.message.MessageSender;

/** Keeps the latest messages for the development inbox page. */
public final class InboxMessageSender implements MessageSender {

	private static final int CAPACITY = 50;

	private final Deque<Message> messages = new ArrayDeque<>();

	@Override
	public synchronized void send(Message message) {
		this.messages.addFirst(message);
		if (this.messages.size() > CAPACITY) {
			this.messages.removeLast();
		}
	}

	public synchronized List<Message> newestFirst() {
		return List.copyOf(this.messages);
	}

}
