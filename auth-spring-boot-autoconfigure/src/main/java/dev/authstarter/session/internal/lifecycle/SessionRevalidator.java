package dev.authstarter.session.internal.lifecycle;

import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.session.RefreshResult;
import dev.authstarter.session.SessionRefresher;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionPolicy;
import dev.authstarter.session.internal.SessionRow;

/**
 * Asks the {@link SessionPolicy} whether a session may go on, and the application's
 * {@link SessionRefresher} what a session's record is to be from now on.
 */
public final class SessionRevalidator {

	/** For an application that has no refresher. */
	public static final SessionRefresher KEEP = (session) -> RefreshResult.keep();

	private final Supplier<SessionRefresher> refresher;

	private final SessionPolicy policy;

	private final SessionIssuer issuer;

	private final SessionCodec codec;

	private final SessionRepository sessions;

	public SessionRevalidator(Supplier<SessionRefresher> refresher, SessionPolicy policy, SessionIssuer issuer,
			SessionCodec codec, SessionRepository sessions) {
		this.refresher = refresher;
		this.policy = policy;
		this.issuer = issuer;
		this.codec = codec;
		this.sessions = sessions;
	}

	public boolean hasRefresher() {
		return !KEEP.equals(this.refresher.get());
	}

	/** Empty if the session was ended, in which case it is revoked already. */
	public Optional<SessionCodec.Encoded> revalidateOrRevoke(SessionRow row) {
		Optional<SessionCodec.Encoded> next = revalidate(row);
		if (next.isEmpty()) {
			this.sessions.revoke(row.id(), SessionRevokedEvent.Reason.REFUSED);
		}
		return next;
	}

	/** Empty if the session is to end, which is left to the caller. */
	public Optional<SessionCodec.Encoded> revalidate(SessionRow row) {
		if (!this.policy.allowsRenewal(row)) {
			return Optional.empty();
		}
		RefreshResult result = this.issuer.session(row).map(this.refresher.get()::refresh).orElse(RefreshResult.end());
		if (result.ends()) {
			return Optional.empty();
		}
		return Optional.of(result.replacement()
			.map(this.codec::encode)
			.orElseGet(() -> new SessionCodec.Encoded(row.type(), row.properties(), row.subject())));
	}

}
