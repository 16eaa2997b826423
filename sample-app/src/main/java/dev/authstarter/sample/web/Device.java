package dev.authstarter.sample.web;

import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.session.SessionInfo;
import org.jspecify.annotations.Nullable;

/** One line of the list of devices: a browser with its sessions here and at clients. */
record Device(String id, String name, @Nullable String provider, Instant lastActive, boolean current) {

	/** Each browser also names those that follow it here, and likewise each system. */
	private static final List<String> BROWSERS = List.of("Edg", "Firefox", "Chrome", "Safari");

	private static final List<String> SYSTEMS = List.of("Android", "iPhone", "iPad", "Windows", "Mac", "Linux");

	static List<Device> of(List<SessionInfo> sessions, String currentId) {
		return sessions.stream()
			.filter((session) -> session.deviceId().isPresent())
			.collect(Collectors.groupingBy((session) -> session.deviceId().orElseThrow()))
			.entrySet()
			.stream()
			.map((device) -> of(device.getKey(), device.getValue(), currentId))
			.sorted(Comparator.comparing(Device::lastActive).reversed())
			.toList();
	}

	private static Device of(String id, List<SessionInfo> sessions, String currentId) {
		SessionInfo latest = Collections.max(sessions, Comparator.comparing(SessionInfo::renewedAt));
		String agent = latest.userAgent().orElse("");
		String name = Stream
			.concat(Stream.of(firstIn(agent, BROWSERS).map((browser) -> browser.replace("Edg", "Edge")),
					firstIn(agent, SYSTEMS)), sessions.stream().map(SessionInfo::clientId))
			.flatMap(Optional::stream)
			.distinct()
			.collect(Collectors.joining(" · "));
		return new Device(id, name.isEmpty() ? agent : name, latest.provider().orElse(null), latest.renewedAt(),
				sessions.stream().anyMatch((session) -> session.id().equals(currentId)));
	}

	private static Optional<String> firstIn(String agent, List<String> names) {
		return names.stream().filter(agent::contains).findFirst();
	}

}
