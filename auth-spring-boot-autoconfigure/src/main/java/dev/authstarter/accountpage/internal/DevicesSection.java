package dev.authstarter.accountpage.internal;

import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionListeners;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.lifecycle.SessionDevices;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.web.internal.account.AccountAction;
import dev.authstarter.web.internal.account.AccountRequest;
import dev.authstarter.web.internal.account.AccountSection;
import dev.authstarter.web.internal.account.DeviceNames;
import dev.authstarter.web.internal.page.ClientDisplayNames;

/** The user's signed-in devices, less the sessions that other sections list. */
record DevicesSection(SessionRepository sessions, SessionDevices devices, DeviceNames names, ClientDisplayNames clients,
		List<AccountSection> others, SessionListeners listeners) implements AccountSection {

	static final String SIGN_OUT = "sign-out";

	@Override
	public int getOrder() {
		return 30;
	}

	@Override
	public String template() {
		return "account-devices";
	}

	/** One entry for each device: the current one first, then by last use. */
	@Override
	public Map<String, ?> json(AccountRequest request) {
		SessionRow current = request.session();
		Comparator<SessionRow> order = Comparator.comparing((SessionRow row) -> row.id().equals(current.id()))
			.thenComparing(SessionRow::renewedAt)
			.reversed();
		Map<Optional<String>, List<SessionRow>> byDevice = this.sessions.findBySubject(current.subject())
			.filter((row) -> SessionDevices.isDevice(row)
					&& this.others.stream().noneMatch((other) -> other.lists(row)))
			.sorted(order)
			.collect(Collectors.groupingBy(SessionDevices::idOf, LinkedHashMap::new, Collectors.toList()));
		return Map.of("sessions", byDevice.values().stream().map((rows) -> describe(rows, request)).toList());
	}

	/** Prefers the user agent of the browser's own session to that of a client's. */
	private Map<String, Object> describe(List<SessionRow> rows, AccountRequest request) {
		boolean current = rows.get(0).id().equals(request.session().id());
		SessionRow main = current ? request.session()
				: rows.stream().filter(SessionRow::belongsToBrowser).findFirst().orElse(rows.get(0));
		List<String> clientIds = rows.stream()
			.flatMap((row) -> Stream.ofNullable(row.source().clientId()))
			.distinct()
			.toList();
		Map<String, Object> device = new LinkedHashMap<>();
		device.put("id", main.id());
		device.put("current", current);
		device.put("device", this.names.of(main.source().userAgent(), request.locale()));
		device.put("createdAt", instant(rows.stream().mapToLong(SessionRow::createdAt).min()));
		device.put("renewedAt", instant(rows.stream().mapToLong(SessionRow::renewedAt).max()));
		device.put("expiresAt", instant(rows.stream().mapToLong(SessionRow::expiresAt).max()));
		String clientId = main.source().clientId();
		if (clientId != null) {
			device.put("clientId", clientId);
			device.put("clientName", this.clients.of(clientId));
		}
		device.put("clientIds", clientIds);
		device.put("clientNames", clientIds.stream().map(this.clients::of).toList());
		return device;
	}

	private static String instant(OptionalLong epochSeconds) {
		return Instant.ofEpochSecond(epochSeconds.orElseThrow()).toString();
	}

	@Override
	public Map<String, ?> model(SessionRow session) {
		return Map.of("singleSignOn", session.source().browser() != null);
	}

	@Override
	public List<AccountAction> actions() {
		AccountAction.Kind kind = AccountAction.Kind.REVOKE_SESSIONS;
		return List.of(AccountAction.confirmed(SIGN_OUT, kind, "auth.account.signed-out", this::signOut),
				AccountAction.confirmed("sign-out-others", kind, "auth.account.signed-out", this::signOutOthers));
	}

	private AccountAction.Result signOut(AccountRequest request) {
		if (!this.devices.signOutBySession(request.session().subject(), request.field("id"),
				SessionRevokedEvent.Reason.SIGNED_OUT)) {
			throw new SignInException(ErrorCodes.NOT_FOUND, "The user has no such session");
		}
		RequestSession.of(request.http())
			.map(RequestSession::session)
			.filter((own) -> own.id().equals(request.field("id")))
			.ifPresent((own) -> this.listeners.signedOut(own, request.http()));
		return request.done();
	}

	private AccountAction.Result signOutOthers(AccountRequest request) {
		this.devices.signOutOthers(request.session());
		return request.done();
	}

}
