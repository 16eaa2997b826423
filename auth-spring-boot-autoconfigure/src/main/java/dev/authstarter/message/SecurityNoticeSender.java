package dev.authstarter.message;

/**
 * Declare a bean of this type to deliver security notices yourself:
 *
 * <pre>
 * SecurityNoticeSender notices(MailApi mail) {
 *     return (notice) -&gt; mail.send(notice.to(), notice.subject(), notice.text());
 * }
 * </pre>
 *
 * Without one they go out by Spring Mail, even if links and codes go to a
 * {@link MessageSender}, which is never given a notice. An exception is logged, and the
 * change that the notice reports stands.
 */
@FunctionalInterface
public interface SecurityNoticeSender {

	/** Sends one notice, on the request's thread. */
	void send(SecurityNotice notice);

}
