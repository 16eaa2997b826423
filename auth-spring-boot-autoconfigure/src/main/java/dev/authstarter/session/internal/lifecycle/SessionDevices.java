package dev.authstarter.session.internal.lifecycle;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

import dev.authstarter.internal.Bytes;
import dev.authstarter.session.SessionRevokedEvent.Reason;
import dev.authstarter.session.internal.SessionRow;
import org.jspecify.annotations.Nullable;

/**
 * Groups a subject's sessions by device, and signs devices out. A browser is one device,
 * however many applications it has signed in to.
 */
public final class SessionDevices {

	private static final String CLIENT_CREDENTIALS = "client_credentials";

	private final SessionRepository sessions;

	private final SessionRevoker revoker;

	public SessionDevices(SessionRepository sessions, SessionRevoker revoker) {
		this.sessions = sessions;
		this.revoker = revoker;
	}

	/**
	 * False for API keys, impersonations and client credentials tokens. A client session
	 * without a provider was imported, and is a device.
	 */
	public static boolean isDevice(SessionRow row) {
		String provider = row.source().provider();
		if (row.actor() != null) {
			return false;
		}
		return row.belongsToBrowser() || ((provider != null) ? !provider.equals(CLIENT_CREDENTIALS)
				: row.delivery() == SessionRow.Delivery.CLIENT);
	}

	/** The public device id. It is a digest, because the browser id is a secret. */
	public static Optional<String> idOf(SessionRow row) {
		if (!isDevice(row)) {
			return Optional.empty();
		}
		String device = Objects.requireNonNullElse(row.source().device(), row.id());
		return Optional.of(Bytes.digest("device " + Objects.requireNonNullElse(row.source().browser(), device)));
	}

	/** Signs out a session's device; false if the subject has no such session. */
	public boolean signOutBySession(String subject, String sessionId, Reason reason) {
		return this.sessions.findBySubject(subject)
			.filter((row) -> row.id().equals(sessionId))
			.findFirst()
			.flatMap(SessionDevices::idOf)
			.map((device) -> signOut(subject, device, reason))
			.orElse(false);
	}

	/** Signs out a device; false if the subject has no session on it. */
	public boolean signOut(String subject, String deviceId, Reason reason) {
		Predicate<SessionRow> onDevice = (row) -> idOf(row).equals(Optional.of(deviceId));
		List<SessionRow> found = this.sessions.findBySubject(subject).filter(onDevice).toList();
		if (found.isEmpty()) {
			return false;
		}
		BestEffort.runAll(() -> this.revoker.beforeDeviceSignOut(subject), () -> {
			// The subject's own sessions go last, so that after a failure the device is
			// still listed and can be signed out again.
			revokeBrowsersOf(found, onDevice.negate().or((row) -> !row.subject().equals(subject)), reason);
			this.revoker.revokeFound(() -> this.sessions.findBySubject(subject).filter(onDevice), reason);
		});
		return true;
	}

	public void signOutOthers(SessionRow current) {
		Optional<String> own = idOf(current);
		signOutAll(current.subject(), current, (row) -> isDevice(row) && !idOf(row).equals(own));
	}

	/** Includes browsers that have single sign-on but currently no session. */
	public void signOutAll(String subject) {
		signOutAll(subject, null, SessionDevices::isDevice);
	}

	private void signOutAll(String subject, @Nullable SessionRow kept, Predicate<SessionRow> filter) {
		List<SessionRow> found = this.sessions.findBySubject(subject).filter(filter).toList();
		String keptBrowser = (kept != null) ? kept.source().browser() : null;
		// Read first, because revoking the subject's sessions removes these entries.
		List<String> remembered = new ArrayList<>();
		BestEffort.runAll(() -> remembered.addAll(this.revoker.rememberedBrowsers(subject)),
				() -> this.revoker.revokeOthers(subject, kept, filter),
				() -> revokeBrowsersOf(found, (row) -> true, Reason.REVOKED),
				() -> this.revoker.revokeFound(() -> this.sessions.findMovedFrom(subject).filter(filter),
						Reason.REVOKED),
				() -> remembered.stream()
					.filter((browser) -> !browser.equals(keptBrowser))
					.forEach((browser) -> this.revoker.revokeByBrowser(browser, Reason.REVOKED)));
	}

	/**
	 * Ends the matching sessions, of any subject, in the browsers of these sessions. A
	 * customer must not be able to sign out the staff member who impersonates them.
	 */
	private void revokeBrowsersOf(List<SessionRow> rows, Predicate<SessionRow> filter, Reason reason) {
		rows.forEach(this.revoker::beforeSignOut);
		rows.stream()
			.filter((row) -> !row.actsForAnotherSubject())
			.flatMap((row) -> Stream.ofNullable(row.source().browser()))
			.distinct()
			.forEach((browser) -> this.revoker.revokeFound(() -> this.sessions.findByBrowser(browser).filter(filter),
					reason));
	}

}
