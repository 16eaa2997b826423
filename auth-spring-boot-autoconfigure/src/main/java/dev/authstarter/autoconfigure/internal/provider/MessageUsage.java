package dev.authstarter.autoconfigure.internal.provider;

import dev.authstarter.autoconfigure.internal.check.StartupCheck;
import dev.authstarter.message.Message;

/**
 * A bean by which a feature declares what it sends, so that a missing sender is found at
 * start-up. Like a {@link StartupCheck}, it may depend only on the settings.
 */
public interface MessageUsage {

	/** For a feature that sends security notices, but no links or codes. */
	MessageUsage NOTICES = new MessageUsage() {

		@Override
		public boolean sendsNotices() {
			return true;
		}

	};

	/** Whether the feature cannot work without sending links or codes on this channel. */
	default boolean requires(Message.Channel channel) {
		return false;
	}

	default boolean sendsNotices() {
		return false;
	}

}
