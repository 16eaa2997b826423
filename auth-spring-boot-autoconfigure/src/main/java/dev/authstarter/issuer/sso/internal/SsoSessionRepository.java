package dev.authstarter.issuer.sso.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.authstarter.account.AccountData;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.LogText;
import dev.authstarter.issuer.internal.Grant;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionHook;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.completion.PreviousAuthentication;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Stores one SSO session for each browser, and indexes it under every subject that it has
 * signed in. Revoking a subject's sessions therefore also ends the SSO sessions that
 * could silently create new ones.
 */
final class SsoSessionRepository implements SessionHook, AccountData {

	private static final String KIND = "sign-in";

	private static final String BY_SUBJECT = "sign-in-subject";

	private static final String LAST_LOGOUT = "browser-sign-out";

	/** Longer than any sign-in can stay pending. */
	private static final Duration LAST_LOGOUT_LIFETIME = Duration.ofDays(1);

	private static final Log logger = LogFactory.getLog(SsoSessionRepository.class);

	private final AuthStore store;

	private final SsoCookie cookie;

	private final Duration ttl;

	private final Clock clock;

	SsoSessionRepository(AuthStore store, SsoCookie cookie, Duration ttl, Clock clock) {
		this.store = store;
		this.cookie = cookie;
		this.ttl = ttl;
		this.clock = clock;
	}

	/** Finds the SSO session whose secret is in the request's cookie. */
	Optional<PreviousAuthentication> authenticate(HttpServletRequest request) {
		return this.cookie.read(request)
			.flatMap((presented) -> find(presented.browser())
				.filter((found) -> Bytes.constantTimeEquals(found.secretHash(), this.cookie.secretHash(presented)))
				.map((found) -> found.toPreviousAuthentication(presented.browser())));
	}

	/** Checks the expiry again, since the configured lifetime may have been shortened. */
	Optional<SsoSession> find(String browser) {
		return read(browser).filter((found) -> this.clock.instant().isBefore(expiry(found)));
	}

	/** Replaces the browser's SSO session. False if a concurrent sign-in was faster. */
	boolean create(PendingSignInState pending, SsoCookie.Value value) {
		SsoSession ssoSession = SsoSession.of(pending, this.cookie.secretHash(value));
		index(pending.draft(), value.browser(), ssoSession);
		remove(value.browser());
		return this.store.putIfAbsent(key(value.browser()), Json.write(ssoSession), expiry(ssoSession));
	}

	/**
	 * Indexes the SSO session under the subject of a session that reuses it, and records
	 * a newly passed second factor. An SSO session that has ended is never restored.
	 * @return whether a factor was recorded, which rotates the secret to the given one
	 */
	boolean update(SessionRow row, SsoCookie.Value value, HttpServletRequest request) {
		String browser = value.browser();
		Optional<String> stored = this.store.get(key(browser));
		SsoSession ssoSession = stored.flatMap(SsoSession::parse).orElse(null);
		String identity = StoredIdentity.of(row).map(SsoSession::identityDigest).orElse(null);
		if (ssoSession == null || !ssoSession.identityDigest().equals(identity)) {
			return false;
		}
		index(row, browser, ssoSession);
		// The current secret is required, so that a stolen session cookie cannot be
		// traded for an SSO cookie.
		if (!row.assurance().hasSecondFactor() || ssoSession.factors().containsKey(row.subject())
				|| authenticate(request).filter((presented) -> browser.equals(presented.browser())).isEmpty()) {
			return false;
		}
		SsoSession updated = ssoSession.withSecondFactorOf(row, this.cookie.secretHash(value));
		return this.store.replace(key(browser), stored.orElseThrow(), Json.write(updated), expiry(ssoSession));
	}

	void updatePendingChanges(String browser, UnaryOperator<Map<String, String>> change) {
		this.store.get(key(browser))
			.ifPresent((stored) -> SsoSession.parse(stored)
				.map((found) -> found.withPendingChanges(change.apply(found.pendingChanges())))
				.ifPresent(
						(updated) -> this.store.replace(key(browser), stored, Json.write(updated), expiry(updated))));
	}

	void remove(String browser) {
		this.store.take(key(browser));
	}

	/**
	 * For a logout that does not come through the browser, and so cannot cancel the
	 * pending sign-ins in its cookies. A full store must not prevent the logout itself.
	 */
	void recordLogout(String browser) {
		StoreKey key = StoreKey.of(LAST_LOGOUT, browser);
		Instant now = this.clock.instant();
		String time = Long.toString(now.getEpochSecond());
		Instant expiry = now.plus(LAST_LOGOUT_LIFETIME);
		try {
			Optional<String> earlier = this.store.get(key);
			if (earlier.isEmpty() || !this.store.replace(key, earlier.get(), time, expiry)) {
				this.store.putIfAbsent(key, time, expiry);
			}
		}
		catch (StoreUnavailableException ex) {
			logger.warn("The store failed during a sign-out. The sign-out continues, "
					+ "but the browser's pending sign-ins are not cancelled. Cause: " + LogText.of(ex.getMessage()));
		}
	}

	/** A sign-in that completes within the same second needs no store read. */
	boolean hasLogoutAfter(long epochSecond, String browser) {
		return epochSecond < this.clock.instant().getEpochSecond() && this.store.get(StoreKey.of(LAST_LOGOUT, browser))
			.filter((logout) -> epochSecond < Long.parseLong(logout))
			.isPresent();
	}

	/** Indexes the subject that {@code SessionContext.replace} has given a session. */
	@Override
	public void beforeSave(SessionRow row) {
		String browser = row.source().browser();
		if (browser != null && row.ancestry() != null) {
			find(browser).ifPresent((ssoSession) -> index(row, browser, ssoSession));
		}
	}

	@Override
	public void beforeSignOut(SessionRow row) {
		String browser = row.source().browser();
		// A third-party client must not be able to end the user's SSO session.
		if (browser != null && Grant.of(row).filter(Grant::isThirdParty).isEmpty()) {
			recordLogout(browser);
			remove(browser);
		}
	}

	@Override
	public void beforeRevokeAll(String subject, @Nullable SessionRow kept) {
		String keptBrowser = (kept != null) ? kept.source().browser() : null;
		indexOf(subject).filter((entry) -> !entry.browser().equals(keptBrowser) && isCurrent(entry))
			.forEach((entry) -> remove(entry.browser()));
	}

	@Override
	public List<String> rememberedBrowsers(String subject) {
		return indexOf(subject).filter((entry) -> !entry.byReplace() && isCurrent(entry))
			.map(SubjectIndexEntry::browser)
			.toList();
	}

	/** The index goes last, so that a retry after a failure still finds the sessions. */
	@Override
	public void delete(String subject) {
		List<StoreEntry> index = this.store.list(BY_SUBJECT, Bytes.digest(subject));
		beforeRevokeAll(subject, null);
		index.forEach((entry) -> this.store.take(entry.key()));
	}

	@Override
	public Map<String, ?> export(String subject) {
		List<Map<String, String>> exported = rememberedBrowsers(subject).stream()
			.flatMap((browser) -> find(browser).stream())
			.map((found) -> Map.of("provider", found.provider(), "signedInAt",
					Instant.ofEpochSecond(found.startedAt()).toString(), "expiresAt", expiry(found).toString()))
			.toList();
		return exported.isEmpty() ? Map.of() : Map.of("ssoSessions", exported);
	}

	private void index(SessionRow row, String browser, SsoSession ssoSession) {
		String identity = ssoSession.identityDigest();
		StoreKey key = new StoreKey(BY_SUBJECT, Bytes.digest(row.subject()), browser + identity);
		String value = Json.write(new SubjectIndexEntry(browser, identity, row.actsForAnotherSubject()));
		if (!this.store.replace(key, value, value, expiry(ssoSession))) {
			this.store.putIfAbsent(key, value, expiry(ssoSession));
		}
	}

	private Stream<SubjectIndexEntry> indexOf(String subject) {
		return this.store.list(BY_SUBJECT, Bytes.digest(subject))
			.stream()
			.map((entry) -> Json.read(entry.value(), SubjectIndexEntry.class));
	}

	/** False if the SSO session has ended, or another user has signed in there since. */
	private boolean isCurrent(SubjectIndexEntry entry) {
		return read(entry.browser()).filter((found) -> found.identityDigest().equals(entry.identityDigest()))
			.isPresent();
	}

	private Optional<SsoSession> read(String browser) {
		return this.store.get(key(browser)).flatMap(SsoSession::parse);
	}

	private Instant expiry(SsoSession ssoSession) {
		long start = ssoSession.startedAt();
		return Instant.ofEpochSecond(start + Math.min(this.ttl.toSeconds(), AuthStore.NEVER.getEpochSecond() - start));
	}

	private static StoreKey key(String browser) {
		return StoreKey.of(KIND, browser);
	}

	/**
	 * @param byReplace whether the user only acted for the subject, as support staff do
	 */
	@JsonInclude(JsonInclude.Include.NON_DEFAULT)
	private record SubjectIndexEntry(String browser, @JsonProperty("person") String identityDigest,
			@JsonSetter(nulls = Nulls.AS_EMPTY) boolean byReplace) {
	}

}
