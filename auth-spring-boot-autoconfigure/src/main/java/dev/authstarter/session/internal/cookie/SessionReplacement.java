package dev.authstarter.session.internal.cookie;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;

import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionPolicy;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.SessionSettings;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.verification.SessionTokenClaims;
import dev.authstarter.store.internal.StoreMode;
import org.jspecify.annotations.Nullable;

/**
 * Swaps a session for one in the cookie with another record. That is no sign-in, so it
 * must outlast neither a revocation, nor the maximum lifetime, nor a bearer token's
 * expiry.
 */
public final class SessionReplacement {

	private final SessionIssuer issuer;

	private final SessionRepository sessions;

	private final SessionCodec codec;

	private final StoreMode mode;

	private final SessionSettings settings;

	private final SessionPolicy policy;

	public SessionReplacement(SessionIssuer issuer, SessionRepository sessions, SessionCodec codec, StoreMode mode,
			SessionSettings settings, SessionPolicy policy) {
		this.issuer = issuer;
		this.sessions = sessions;
		this.codec = codec;
		this.mode = mode;
		this.settings = settings;
		this.policy = policy;
	}

	/**
	 * Empty if the old session may not be replaced; {@code Ended} if the new one waits at
	 * a gate.
	 * @param current null for a request with no session
	 * @param tokenCheck throws for a token that the cookie cannot carry, before anything
	 * is stored
	 * @param endOthers ends whatever else the cookie holds, once the new session is
	 * stored
	 */
	public Optional<CookieRenewal.Result> replace(@Nullable CurrentSession current, Object record,
			@Nullable String userAgent, BiConsumer<SessionRow, String> tokenCheck, Runnable endOthers,
			BiFunction<SessionRow, Boolean, Optional<Runnable>> detention) {
		// Without a store, a test's session that has no token has nothing to pass on.
		if (current == null || (this.mode.stateless() && current.claims().isEmpty())) {
			SessionRow row = this.issuer.draft(record, null, null, SessionRow.Delivery.COOKIE,
					SessionRow.Source.APPLICATION.inBrowser(userAgent));
			return issue(row, tokenCheck, endOthers, () -> true, detention.apply(row, false));
		}
		// A client's short, scoped token must not buy a lasting way in.
		SessionRow old = rowOf(current).filter((row) -> row.delivery() != SessionRow.Delivery.CLIENT).orElse(null);
		if (old == null || !this.policy.allowsRenewal(old)) {
			return Optional.empty();
		}
		boolean borrowed = !current.bearer() && !old.belongsToBrowser();
		SessionRow heir = heirOf(old, borrowed, record, userAgent);
		if (heir.expiresAt() <= heir.renewedAt()) {
			return Optional.empty();
		}

		return issue(heir, tokenCheck, endOthers, () -> takesOver(heir, old, borrowed),
				(heir.subject().equals(old.subject()) && this.codec.hasStableSubject(old)) ? Optional.empty()
						: detention.apply(heir, isSamePerson(old, heir)));
	}

	/**
	 * Onboarding leads to the person's own account, and a subject that is a hash changes
	 * with its record. Any other new subject may be somebody else's.
	 */
	private boolean isSamePerson(SessionRow old, SessionRow heir) {
		return !this.codec.hasStableSubject(old)
				&& (this.codec.isPathRestricted(old) || old.type().equals(heir.type()));
	}

	private Assurance assuranceOf(SessionRow heir, SessionRow old) {
		if (!isSamePerson(old, heir)) {
			return old.assurance().withoutSecondFactors().withoutAuthTime();
		}
		return this.codec.hasStableSubject(heir) ? old.assurance().withoutSecondFactors() : old.assurance();
	}

	private Optional<SessionRow> rowOf(CurrentSession current) {
		if (!this.mode.stateless()) {
			return this.sessions.findSnapshot(current.id()).map(SessionRepository.Snapshot::row);
		}
		return current.claims()
			.map((claims) -> new SessionRow(current.id(), claims.subject(), claims.type(), claims.properties(),
					(current.bearer() || claims.fixedEnd()) ? SessionRow.Delivery.TOKEN : SessionRow.Delivery.COOKIE,
					claims.expiresAt() - claims.issuedAt(), claims.createdAt(), claims.issuedAt(), claims.expiresAt(),
					SessionRow.Source.APPLICATION.with(claims.assurance()), null, null));
	}

	/**
	 * Another type starts afresh, as after onboarding. A token's heir stays a token, so
	 * that no node renews it.
	 */
	private SessionRow heirOf(SessionRow old, boolean borrowed, Object record, @Nullable String userAgent) {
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

	private Optional<CookieRenewal.Result> issue(SessionRow row, BiConsumer<SessionRow, String> tokenCheck,
			Runnable endOthers, BooleanSupplier takesOver, Optional<Runnable> detention) {
		String token = this.issuer.token(row);
		tokenCheck.accept(row, token);
		BooleanSupplier succeeds = () -> {
			endOthers.run();
			return takesOver.getAsBoolean();
		};
		if (!(detention.isPresent() ? succeeds.getAsBoolean() : this.issuer.saveIf(row, succeeds))) {
			return Optional.empty();
		}
		detention.ifPresent(Runnable::run);
		return Optional.of(detention.isPresent() ? CookieRenewal.Ended.ALREADY
				: new CookieRenewal.Renewed(this.issuer.session(row).orElseThrow(), token));
	}

	/**
	 * The new row is stored first, so a revocation finds one of the two. Who takes the
	 * old row decides. A borrowed token is not the browser's to end, but must still
	 * stand.
	 */
	private boolean takesOver(SessionRow heir, SessionRow old, boolean borrowed) {
		String lender = Objects.requireNonNull(heir.ancestry()).borrowedId();
		return (lender == null || this.sessions.findSnapshot(lender).isPresent())
				&& (borrowed || this.sessions.revoke(old.id(), SessionRevokedEvent.Reason.REPLACED));
	}

	/**
	 * The session that a request came with.
	 *
	 * @param bearer whether its token was in the header
	 * @param claims what that token says
	 */
	public record CurrentSession(String id, boolean bearer, Optional<SessionTokenClaims> claims) {
	}

}
