package dev.authstarter.accountpage.internal;

import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionDevices;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.ConnectedApps;
import dev.authstarter.web.internal.account.DeviceNames;
import dev.authstarter.web.internal.page.ClientDisplayNames;

/** The devices and connected apps of the account page, as plain data. */
public final class DevicesSection {

	private final SessionRepository sessionRepository;

	private final DeviceNames names;

	private final ClientDisplayNames clients;

	private final Optional<ConnectedApps> apps;

	public DevicesSection(SessionRepository sessions, DeviceNames names, ClientDisplayNames clients,
			Optional<ConnectedApps> apps) {
		this.sessionRepository = sessions;
		this.names = names;
		this.clients = clients;
		this.apps = apps;
	}

	/** One entry for each device: that of the request first, then the most recent. */
	List<Map<String, Object>> devices(SessionRow current, Locale locale) {
		Comparator<SessionRow> order = Comparator.comparing((SessionRow row) -> row.id().equals(current.id()))
			.thenComparing(SessionRow::renewedAt)
			.reversed();
		return this.sessionRepository.findBySubject(current.subject())
			.filter(SessionDevices::isDevice)
			.filter((row) -> this.apps.filter((all) -> all.includes(row)).isEmpty())
			.sorted(order)
			.collect(Collectors.groupingBy(SessionDevices::idOf, LinkedHashMap::new, Collectors.toList()))
			.values()
			.stream()
			.map((sessions) -> device(sessions, current, locale))
			.toList();
	}

	/**
	 * A client's session has the user agent of its sign-in, but the browser's own wins.
	 */
	private Map<String, Object> device(List<SessionRow> sessions, SessionRow current, Locale locale) {
		boolean own = sessions.get(0).id().equals(current.id());
		SessionRow main = own ? current
				: sessions.stream().filter(SessionRow::belongsToBrowser).findFirst().orElse(sessions.get(0));
		List<String> clientIds = sessions.stream()
			.flatMap((row) -> Stream.ofNullable(row.source().clientId()))
			.distinct()
			.toList();
		Map<String, Object> device = new LinkedHashMap<>();
		device.put("id", main.id());
		device.put("current", own);
		device.put("device", this.names.of(main.source().userAgent(), locale));
		device.put("createdAt", text(sessions.stream().mapToLong(SessionRow::createdAt).min()));
		device.put("renewedAt", text(sessions.stream().mapToLong(SessionRow::renewedAt).max()));
		device.put("expiresAt", text(sessions.stream().mapToLong(SessionRow::expiresAt).max()));
		String clientId = main.source().clientId();
		if (clientId != null) {
			device.put("clientId", clientId);
			device.put("clientName", this.clients.of(clientId));
		}
		device.put("clientIds", clientIds);
		device.put("clientNames", clientIds.stream().map(this.clients::of).toList());
		return device;
	}

	private static String text(OptionalLong epochSeconds) {
		return Instant.ofEpochSecond(epochSeconds.orElseThrow()).toString();
	}

	List<Map<String, Object>> apps(String subject, Locale locale) {
		return this.apps.stream().flatMap((all) -> all.of(subject).stream()).map((app) -> {
			Map<String, Object> shown = new LinkedHashMap<>(app);
			List<?> installations = (app.get("installations") instanceof List<?> list) ? list : List.of();
			shown.put("installations", installations.stream().map((each) -> named((Map<?, ?>) each, locale)).toList());
			return shown;
		}).toList();
	}

	private Map<Object, Object> named(Map<?, ?> installation, Locale locale) {
		Map<Object, Object> shown = new LinkedHashMap<>(installation);
		shown.put("device", this.names.of((String) shown.remove("userAgent"), locale));
		return shown;
	}

}
