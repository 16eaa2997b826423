package dev.authstarter.message;

/**
 * Declare a bean of this type to deliver links and codes yourself, by SMS or through a
 * mail API:
 *
 * <pre>
 * MessageSender sender(Sms sms) {
 *     return (message) -&gt; sms.send(message.to(), "Sign in: " + message.secret());
 * }
 * </pre>
 *
 * Throw if the message did not go out. The visitor is told so, and the attempt uses up
 * none of the address's allowance. Security notices go to a {@link SecurityNoticeSender}.
 */
@FunctionalInterface
public interface MessageSender {

	/** Sends one message, on the request's thread. */
	void send(Message message);

}
