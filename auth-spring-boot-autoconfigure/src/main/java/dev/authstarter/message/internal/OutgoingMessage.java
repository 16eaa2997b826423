package dev.authstarter.message.internal;

import java.nio.channels.Channel;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.message.Message;

/** The one implementation of {@link Message}. */
public record OutgoingMessage(String to, Channel channel, Purpose purpose, Optional<String> link, Optional<String> code,
		Duration validFor, Locale locale, String provider, Map<String, String> parameters) implements Message {

	@Override
	public String toString() {
		return "Message[" + this.purpose + " by " + this.channel + "]";
	}

}
