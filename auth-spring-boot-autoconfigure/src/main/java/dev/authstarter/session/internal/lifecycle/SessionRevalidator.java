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
 * Runs at each renewal and refresh: asks the {@link SessionPolicy} whether the session
 * may continue, and the application's {@link SessionRefresher} for its current record.
 */
public final class SessionRevalidator {

	public static final SessionRefresher KEEP = (session) -> RefreshResult.keep();

	private final Supplier<SessionRefresher> refresher;

	private final SessionPolicy policy;

	private final SessionIssuer issuer;

	private final SessionCodec codec;

	private final SessionRevoker revoker;

	public SessionRevalidator(Supplier<SessionRefresher> refresher, SessionPolicy policy, SessionIssuer issuer,
			SessionCodec codec, SessionRevoker revoker) {
		this.refresher = refresher;
		this.policy = policy;
		this.issuer = issuer;
		this.codec = codec;
		this.revoker = revoker;
	}

	public boolean hasRefresher() {
		return !KEEP.equals(this.refresher.get());
	}

	/** The current record, or empty if the session was refused and is now revoked. */
	public Optional<SessionCodec.Encoded> revalidateOrRevoke(SessionRow row) {
		Optional<SessionCodec.Encoded> record = revalidate(row);
		if (record.isEmpty()) {
			this.revoker.revoke(row.id(), SessionRevokedEvent.Reason.REFUSED);
		}
		return record;
	}

	/** The current record, or empty if the caller must revoke the session. */
	public Optional<SessionCodec.Encoded> revalidate(SessionRow row) {
		SessionCodec.Encoded stored = new SessionCodec.Encoded(row.type(), row.properties(), row.subject());
		return apply(this.policy.revalidate(row), stored)
			.flatMap((current) -> apply(this.issuer.session(row.renewed(current, row.renewedAt(), row.expiresAt()))
				.map(this.refresher.get()::refresh)
				.orElse(RefreshResult.end()), current));
	}

	private Optional<SessionCodec.Encoded> apply(RefreshResult result, SessionCodec.Encoded record) {
		return result.ends() ? Optional.empty()
				: Optional.of(result.replacement().map(this.codec::encode).orElse(record));
	}

}
