package dev.authstarter.mfa.internal;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

import dev.authstarter.factor.internal.FactorChanges;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.signin.internal.completion.PendingSignInState;

/** The active session that a step-up replaces. */
record StepUpSessions(SessionRepository sessions, SessionRevoker revoker, SessionIssuer issuer,
		FactorRepository factors) {

	/** Empty if the user must sign in again first, as to enroll a first factor. */
	Optional<PendingSignInState> begin(SessionRow row, boolean recent) {
		if (!row.belongsToBrowser() || row.assurance().authTime() <= 0 || !(recent || this.factors.get(row).hasAny())) {
			return Optional.empty();
		}
		return Optional.of(PendingSignInState.ofReplacement(this.issuer.withNewId(row), row.id()));
	}

	Optional<SessionRow> find(VerifiedSession<?> session) {
		return this.sessions.findById(session.id());
	}

	Optional<SessionRow> replacedBy(PendingSignInState pending) {
		return Optional.ofNullable(pending.options().replaces()).flatMap(this.sessions::findById);
	}

	boolean revokeReplacedBy(PendingSignInState pending) {
		String id = pending.options().replaces();
		AtomicBoolean revoked = new AtomicBoolean();
		if (id != null) {
			FactorChanges.bestEffort(() -> revoked.set(this.revoker.revoke(id, SessionRevokedEvent.Reason.REPLACED)));
		}
		return revoked.get();
	}

}
