package dev.authstarter.session.internal.cookie;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionPolicy;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.SessionSettings;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.verification.SessionTokenClaims;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/**
 * Decides what {@code SessionContext.replace} may issue. A replacement is not a sign-in,
 * so it must not outlive a revocation, the maximum lifetime or a bearer token's expiry.
 */
public final class SessionReplacement {

	private final SessionIssuer issuer;

	private final SessionRepository sessions;

	private final SessionCodec codec;

	private final SessionSettings settings;

	private final SessionPolicy policy;

	private final Supplier<SessionReplacementGuard> guard;

	public SessionReplacement(SessionIssuer issuer, SessionRepository sessions, SessionCodec codec,
			SessionSettings settings, SessionPolicy policy, Supplier<SessionReplacementGuard> guard) {
		this.issuer = issuer;
		this.sessions = sessions;
		this.codec = codec;
		this.settings = settings;
		this.policy = policy;
		this.guard = guard;
	}

	/**
	 * Returns empty if the current session may not be replaced. Nothing is stored yet.
	 * @param current null for a request with no session
	 */
	Optional<Plan> plan(@Nullable CurrentSession current, Object record, HttpServletRequest request,
			HttpServletResponse response) {
		String userAgent = Requests.userAgent(request);
		// A test's mock session has no token, so without a store nothing is known of it.
		if (current == null || (this.issuer.isStateless() && current.claims().isEmpty())) {
			SessionRow row = this.issuer.draft(record, null, null, SessionRow.Delivery.COOKIE,
					SessionRow.Source.APPLICATION.inBrowser(userAgent));
			return Optional.of(new Plan(row, null, deferral(row, false, request, response)));
		}
		SessionRow old = rowOf(current).orElse(null);
		// A client's short-lived, scoped token must not be exchanged for a full session.
		if (old == null || old.delivery() == SessionRow.Delivery.CLIENT || !this.policy.allowsRenewal(old)) {
			return Optional.empty();
		}
		boolean borrowed = !current.bearer() && !old.belongsToBrowser();
		SessionRow row = draft(old, borrowed, record, userAgent);
		if (row.expiresAt() <= row.renewedAt()) {
			return Optional.empty();
		}
		boolean sameAccount = row.subject().equals(old.subject()) && this.codec.hasStableSubject(old);
		return Optional.of(new Plan(row, borrowed ? null : old.id(),
				sameAccount ? null : deferral(row, isSamePerson(old, row), request, response)));
	}

	private @Nullable Runnable deferral(SessionRow row, boolean onboarded, HttpServletRequest request,
			HttpServletResponse response) {
		this.policy.requireNotBlocked(row);
		Runnable deferral = this.guard.get().intercept(row, onboarded, request, response).orElse(null);
		if (deferral != null) {
			// The row is saved much later, so refuse now, while the old session exists.
			this.policy.admit(row.subject());
		}
		return deferral;
	}

	private Optional<SessionRow> rowOf(CurrentSession current) {
		if (!this.issuer.isStateless()) {
			return this.sessions.findById(current.id());
		}
		return current.claims()
			.map((claims) -> new SessionRow(current.id(), claims.subject(), claims.type(), claims.properties(),
					(current.bearer() || claims.fixedEnd()) ? SessionRow.Delivery.TOKEN : SessionRow.Delivery.COOKIE,
					claims.expiresAt() - claims.issuedAt(), claims.createdAt(), claims.issuedAt(), claims.expiresAt(),
					SessionRow.Source.APPLICATION.with(claims.assurance()), null, null));
	}

	/**
	 * A custom subject and the ttl carry over only within one session type. The delivery
	 * always does, so replacing a bearer session keeps it non-renewable.
	 */
	private SessionRow draft(SessionRow old, boolean borrowed, Object record, @Nullable String userAgent) {
		boolean sameType = this.codec.descriptorOf(record).name().equals(old.type());
		SessionRow draft = this.issuer.draft(record,
				(sameType && this.codec.hasCustomSubject(old)) ? old.subject() : null,
				sameType ? Duration.ofSeconds(old.ttl()) : null, old.delivery(), old.source().inBrowser(userAgent));
		if (!draft.subject().equals(old.subject()) && old.source().assurance() != null) {
			draft = draft.with(assuranceOf(draft, old));
		}
		long end = old.createdAt() + this.settings.maxLifetime().toSeconds();
		return draft.asReplacement(old.createdAt(),
				(old.delivery() == SessionRow.Delivery.COOKIE) ? end : Math.min(end, old.expiresAt()),
				Objects.requireNonNullElseGet(old.ancestry(),
						() -> new SessionRow.Ancestry(old.subject(), borrowed ? old.id() : null)));
	}

	private Assurance assuranceOf(SessionRow row, SessionRow old) {
		if (!isSamePerson(old, row)) {
			return old.assurance().withoutSecondFactors().withoutAuthTime();
		}
		return this.codec.hasStableSubject(row) ? old.assurance().withoutSecondFactors() : old.assurance();
	}

	/**
	 * Onboarding leads to the user's own account, and a hashed subject changes with its
	 * record. Any other new subject may be another person's.
	 */
	private boolean isSamePerson(SessionRow old, SessionRow row) {
		return !this.codec.hasStableSubject(old) && (this.codec.isPathRestricted(old) || old.type().equals(row.type()));
	}

	/** The request's session, and whether its token was in the header. */
	record CurrentSession(String id, boolean bearer, Optional<SessionTokenClaims> claims) {
	}

	/**
	 * A replacement that is allowed.
	 *
	 * @param replacedId the session to revoke; null if there is none, or if it is a
	 * bearer token that was put into the cookie
	 * @param deferral if a sign-in step is due, runs instead of saving the row
	 */
	record Plan(SessionRow row, @Nullable String replacedId, @Nullable Runnable deferral) {
	}

}
