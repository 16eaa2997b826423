package dev.authstarter.message.internal;

import dev.authstarter.message.Message;

/** Sees each message that went out. The test starter's mailbox is one. */
public interface SentMessageListener {

	void sent(Message message);

}
