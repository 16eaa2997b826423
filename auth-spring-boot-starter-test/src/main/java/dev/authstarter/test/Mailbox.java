package dev.authstarter.test;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;

import dev.authstarter.message.Message;

/**
 * Inject this into a Spring test to read the links and codes that were sent:
 *
 * <pre>
 * mvc.perform(get(mailbox.link("ada@example.com")));
 * </pre>
 *
 * It listens beside the application's own sender. Tests that share a context share it, so
 * give each its own address.
 */
public final class Mailbox {

	private final List<Message> messages = new CopyOnWriteArrayList<>();

	Mailbox() {
	}

	void add(Message message) {
		this.messages.add(message);
	}

	/** The newest link sent to an address. Fails the test if there is none. */
	public String link(String address) {
		return newest(address, "link", Message::link);
	}

	/** The newest code sent to an address. Fails the test if there is none. */
	public String code(String address) {
		return newest(address, "code", Message::code);
	}

	/** Every message so far, oldest first. */
	public List<Message> messages() {
		return List.copyOf(this.messages);
	}

	/** Forgets every message. */
	public void clear() {
		this.messages.clear();
	}

	private String newest(String address, String what, Function<Message, Optional<String>> secret) {
		return this.messages.stream()
			.filter((message) -> message.to().equalsIgnoreCase(address))
			.flatMap((message) -> secret.apply(message).stream())
			.reduce((older, newer) -> newer)
			.orElseThrow(() -> new AssertionError("No %s was sent to %s. Messages went to %s".formatted(what, address,
					this.messages.stream().map(Message::to).distinct().toList())));
	}

}
