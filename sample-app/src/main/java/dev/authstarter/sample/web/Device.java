package dev.authstarter.sample.web;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.sample.session.User;
import dev.authstarter.session.SessionInfo;
import org.jspecify.annotations.Nullable;

/** One line of the list of devices. */
record Device(String id, String name, @Nullable String provider, Instant lastActive, boolean current) {

	/** Each browser also names those that follow it here, and likewise each system. */
	private static final List<String> BROWSERS = List.of("Edg", "Firefox", "Chrome", "Safari");

	private static final List<String> SYSTEMS = List.of("Android", "iPhone", "iPad", "Windows", "Mac", "Linux");

	static boolean isDevice(SessionInfo session) {
		return session.properties(User.class).isPresent();
	}

	static Device of(SessionInfo session, String currentId) {
		String agent = session.userAgent().orElse("");
		String name = Stream
			.of(session.clientId(), firstIn(agent, BROWSERS).map((browser) -> browser.replace("Edg", "Edge")),
					firstIn(agent, SYSTEMS))
			.flatMap(Optional::stream)
			.collect(Collectors.joining(" · "));
		return new Device(session.id(), name.isEmpty() ? agent : name, session.provider().orElse(null),
				session.renewedAt(), session.id().equals(currentId));
	}

	private static Optional<String> firstIn(String agent, List<String> names) {
		return names.stream().filter(agent::contains).findFirst();
	}

}
