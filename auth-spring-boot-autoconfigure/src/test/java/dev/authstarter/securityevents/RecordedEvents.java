package dev.authstarter.securityevents;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

import org.springframework.context.ApplicationListener;
import org.springframework.security.authentication.event.AbstractAuthenticationEvent;

/** An existing application's listener. */
final class RecordedEvents implements ApplicationListener<AbstractAuthenticationEvent> {

	static final Consumer<AbstractAuthenticationEvent> NOTHING = (event) -> {
	};

	final List<AbstractAuthenticationEvent> all = new CopyOnWriteArrayList<>();

	volatile Consumer<AbstractAuthenticationEvent> action = NOTHING;

	@Override
	public void onApplicationEvent(AbstractAuthenticationEvent event) {
		this.all.add(event);
		this.action.accept(event);
	}

	/** The events since the last call, such as {@code BadCredentials ada}. */
	List<String> take() {
		List<String> lines = this.all.stream()
			.map((event) -> event.getClass().getSimpleName().replaceAll("Authentication|Failure|Event", "") + " "
					+ event.getAuthentication().getName())
			.toList();
		this.all.clear();
		return lines;
	}

	static String[] successOf(String name) {
		return new String[] { "Success " + name, "InteractiveSuccess " + name };
	}

}
