package dev.authstarter.signin.internal.address;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.authstarter.internal.LogText;
import dev.authstarter.message.Message;
import dev.authstarter.message.MessageSender;
import dev.authstarter.message.internal.MailMessageSender;
import dev.authstarter.message.internal.SentMessageListener;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.RateLimiter;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.store.StoreKey;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.core.NestedExceptionUtils;

/**
 * Sends every link and code, after the sign-in policies and rate limits. A failed send is
 * not counted.
 */
public final class MessageDispatcher {

	private static final Log logger = LogFactory.getLog(MessageDispatcher.class);

	/** Only its message distinguishes this Spring Mail exception from a rejected mail. */
	private static final String FAILED_ON_QUIT = "Failed to close server connection after message sending";

	private final MessageSender sender;

	private final SentSecretIndex index;

	private final List<SentMessageListener> listeners;

	public MessageDispatcher(MessageSender sender, SentSecretIndex index, List<SentMessageListener> listeners) {
		this.sender = sender;
		this.index = index;
		this.listeners = listeners;
	}

	public boolean supports(Message.Channel channel) {
		return channel == Message.Channel.EMAIL || !(this.sender instanceof MailMessageSender);
	}

	/**
	 * Sends one message.
	 * @param prepare creates and stores the link or code, after the rate limits. If it
	 * returns null, nothing is sent, but the message is counted
	 * @throws SignInException if a policy refuses, a limit is exceeded or the sender
	 * fails
	 */
	public void send(Flow flow, Address to, Message.Purpose purpose, Duration validFor,
			Supplier<@Nullable Secret> prepare) {
		RateLimiter.Permit permit = flow.rateLimiter().message(to.value());
		Secret secret;
		try {
			secret = prepare.get();
			if (secret != null && secret.key() != null) {
				this.index.add(to, secret.key(), validFor);
			}
		}
		catch (RuntimeException ex) {
			permit.refund();
			throw ex;
		}
		if (secret == null) {
			return;
		}
		boolean addsMethod = purpose == Message.Purpose.SIGN_IN && flow.linking();
		try {
			deliver(new OutgoingMessage(to.value(), to.channel(), addsMethod ? Message.Purpose.ADD_METHOD : purpose,
					secret.link() ? Optional.of(secret.text()) : Optional.empty(),
					secret.link() ? Optional.empty() : Optional.of(secret.text()), validFor, flow.locale(),
					flow.provider(), flow.parameters()));
		}
		catch (Exception ex) {
			// A sender's exception may quote what it was sending.
			String cause = NestedExceptionUtils.getMostSpecificCause(ex).toString().replace(secret.text(), "[hidden]");
			logger.warn("An email or SMS could not be sent, so the user did not get the magic link or one-time code. "
					+ "Check spring.mail or the MessageSender bean. Cause: "
					+ LogText.of(cause.replaceAll("token(=|%3D)[\\w.-]+", "token=[hidden]")));
			secret.revoke().run();
			permit.refund();
			throw new SignInException(ErrorCodes.SEND_FAILED,
					"The MessageSender failed; see the preceding warning for the cause");
		}
	}

	private void deliver(Message message) {
		try {
			this.sender.send(message);
		}
		catch (RuntimeException ex) {
			// An application's own sender may use Spring Mail too, and wrap its
			// exception.
			if (Stream.<Throwable>iterate(ex, Objects::nonNull, Throwable::getCause)
				.limit(10)
				.noneMatch((cause) -> String.valueOf(cause.getMessage()).startsWith(FAILED_ON_QUIT))) {
				throw ex;
			}
			logger.debug("The mail server accepted the email, but the connection did not close cleanly");
		}
		this.listeners.forEach((listener) -> listener.sent(message));
	}

	/**
	 * A link or code. An unsent one is revoked, since failed sends are not rate-limited
	 * per address.
	 *
	 * @param key where it is stored; null without a store
	 */
	public record Secret(String text, boolean link, @Nullable StoreKey key, Runnable revoke) {

		@Override
		public String toString() {
			return "Secret[hidden]";
		}

	}

	private record OutgoingMessage(String to, Channel channel, Purpose purpose, Optional<String> link,
			Optional<String> code, Duration validFor, Locale locale, String provider,
			Map<String, String> parameters) implements Message {

		@Override
		public String toString() {
			return "Message[" + this.purpose + " by " + this.channel + "]";
		}

	}

}
