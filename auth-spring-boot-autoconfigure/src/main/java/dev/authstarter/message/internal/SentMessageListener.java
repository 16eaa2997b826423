package dev.authstarter.message.internal;

import dev.authstarter.message.Message;

/** Notified of each message that was sent. The test starter's mailbox implements it. */
public interface SentMessageListener {

	void sent(Message message);

}
