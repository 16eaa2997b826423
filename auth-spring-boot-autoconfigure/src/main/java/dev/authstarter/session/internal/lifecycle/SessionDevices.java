package dev.authstarter.session.internal.lifecycle;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

import dev.authstarter.internal.Bytes;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionRow;
import org.jspecify.annotations.Nullable;

/**
 * Groups a subject's sessions by device, and signs devices out. A browser is one device,
 * however many applications it has signed in to.
 */
public final class SessionDevices {

	private static final String MACHINE = "client_credentials";

	private final SessionRepository sessionRepository;

	public SessionDevices(SessionRepository sessions) {
		this.sessionRepository = sessions;
	}

	/**
	 * An API key is no device, and neither is a machine's token. A client's session with
	 * no provider was imported.
	 */
	public static boolean isDevice(SessionRow row) {
		String provider = row.source().provider();
		return row.belongsToBrowser()
				|| ((provider != null) ? !provider.equals(MACHINE) : row.delivery() == SessionRow.Delivery.CLIENT);
	}

	/**
	 * The same for all sessions of one device. It is a digest, since a browser's id must
	 * stay secret.
	 */
	public static Optional<String> idOf(SessionRow row) {
		if (!isDevice(row)) {
			return Optional.empty();
		}
		String device = Objects.requireNonNullElse(row.source().device(), row.id());
		return Optional.of(Bytes.digest("device " + Objects.requireNonNullElse(row.source().browser(), device)));
	}

	/** Signs out the device of one of the subject's sessions; false if it has no such. */
	public boolean signOutBySession(String subject, String sessionId, SessionRevokedEvent.Reason reason) {
		return this.sessionRepository.findBySubject(subject)
			.filter((row) -> row.id().equals(sessionId))
			.findFirst()
			.flatMap(SessionDevices::idOf)
			.map((device) -> signOut(subject, device, reason))
			.orElse(false);
	}

	/** False if the subject has no session on such a device. */
	public boolean signOut(String subject, String deviceId, SessionRevokedEvent.Reason reason) {
		Predicate<SessionRow> onDevice = (row) -> idOf(row).filter(deviceId::equals).isPresent();
		List<SessionRow> found = this.sessionRepository.findBySubject(subject).filter(onDevice).toList();
		if (found.isEmpty()) {
			return false;
		}
		BestEffort.runAll(() -> this.sessionRepository.deviceSignedOut(subject), () -> {
			// The subject's own go last, so that a failure leaves the device listed.
			revokeBrowsersOf(found, onDevice.negate().or((row) -> !row.subject().equals(subject)), reason);
			this.sessionRepository.revokeListed(() -> this.sessionRepository.findBySubject(subject).filter(onDevice),
					reason);
		});
		return true;
	}

	/** Signs out all of a subject's devices but the one that holds this session. */
	public void signOutOthers(SessionRow current) {
		Optional<String> own = idOf(current);
		signOutAll(current.subject(), current, (row) -> isDevice(row) && !idOf(row).equals(own));
	}

	/** Also reaches a browser that is remembered, but has no session just now. */
	public void signOutAll(String subject) {
		signOutAll(subject, null, SessionDevices::isDevice);
	}

	/**
	 * Ends the chosen sessions in the browsers of these, under any subject. A customer
	 * has no say over the browser of the staff member who acts for them.
	 */
	private void revokeBrowsersOf(List<SessionRow> sessions, Predicate<SessionRow> chosen,
			SessionRevokedEvent.Reason reason) {
		sessions.forEach(this.sessionRepository::dismiss);
		sessions.stream()
			.filter((row) -> !row.actsForAnotherSubject())
			.flatMap((row) -> Stream.ofNullable(row.source().browser()))
			.distinct()
			.forEach((browser) -> this.sessionRepository
				.revokeListed(() -> this.sessionRepository.findByBrowser(browser).filter(chosen), reason));
	}

	private void signOutAll(String subject, @Nullable SessionRow kept, Predicate<SessionRow> chosen) {
		List<SessionRow> found = this.sessionRepository.findBySubject(subject).filter(chosen).toList();
		String keptBrowser = (kept != null) ? kept.source().browser() : null;
		// Found first, since ending the subject's sessions forgets them.
		List<String> remembered = new ArrayList<>();
		BestEffort.runAll(() -> remembered.addAll(this.sessionRepository.rememberedBrowsersOf(subject)),
				() -> this.sessionRepository.revokeOthers(subject, kept, chosen),
				() -> revokeBrowsersOf(found, (any) -> true, SessionRevokedEvent.Reason.REVOKED),
				() -> this.sessionRepository.revokeListed(() -> this.sessionRepository.heirsOf(subject).filter(chosen),
						SessionRevokedEvent.Reason.REVOKED),
				() -> remembered.stream()
					.filter((browser) -> !browser.equals(keptBrowser))
					.forEach((browser) -> this.sessionRepository.revokeByBrowser(browser,
							SessionRevokedEvent.Reason.REVOKED)));
	}

}
