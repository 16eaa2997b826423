package dev.authstarter.issuer.sso.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.LogText;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.completion.PreviousAuthentication;
import dev.authstarter.signin.internal.completion.RememberedSignInHook;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one sign-in for each browser, and notes it under every subject that it yields. So
 * ending a subject's sessions also ends what would give it new ones.
 */
public final class SsoSessionRepository implements SessionRepository.Dependents {

	private static final String KIND = "sign-in";

	private static final String BY_SUBJECT = "sign-in-subject";

	private static final String SIGNED_OUT = "browser-sign-out";

	/** Longer than any sign-in waits at the gates. */
	private static final Duration SIGNED_OUT_LIFETIME = Duration.ofDays(1);

	private static final Log logger = LogFactory.getLog(SsoSessionRepository.class);

	private final AuthStore store;

	private final SsoCookie cookie;

	private final Duration ttl;

	private final Clock clock;

	public SsoSessionRepository(AuthStore store, SsoCookie cookie, Duration ttl, Clock clock) {
		this.store = store;
		this.cookie = cookie;
		this.ttl = ttl;
		this.clock = clock;
	}

	public Optional<PreviousAuthentication> find(HttpServletRequest request) {
		return this.cookie.read(request)
			.flatMap((presented) -> authenticatedBy(presented)
				.map((found) -> found.toPreviousAuthentication(presented.browser())));
	}

	private Optional<SsoSession> authenticatedBy(SsoCookie.Value presented) {
		return read(presented.browser())
			.filter((found) -> Bytes.constantTimeEquals(found.proof(), this.cookie.secretHash(presented)));
	}

	String browserOf(HttpServletRequest request) {
		return this.cookie.read(request).map(SsoCookie.Value::browser).orElseGet(() -> Bytes.randomText(16));
	}

	/** See {@link RememberedSignInHook#remember}. */
	Runnable keep(PendingSignInState pending, String browser, ActiveFlow flow) {
		SsoCookie.Value value = SsoCookie.Value.create(browser);
		Optional<SsoSession> stored = isNewAuthentication(pending) ? create(pending, value)
				: update(pending, value, flow.request());
		if (stored.isEmpty() && flow.posted()) {
			// A second press is known by a cookie that the first has set.
			return this.cookie.read(flow.request())
				.filter((presented) -> authenticatedBy(presented).isPresent())
				.map((presented) -> cookieWriter(presented, flow))
				.orElse(() -> {
				});
		}
		return () -> stored.ifPresent((signIn) -> cookieWriter(value, flow).run());
	}

	/** Whether somebody has just proven who they are. */
	static boolean isNewAuthentication(PendingSignInState pending) {
		return !pending.has(PendingSignInState.REMEMBERED) && !pending.has(PendingSignInState.REPLACEMENT);
	}

	private Runnable cookieWriter(SsoCookie.Value value, ActiveFlow flow) {
		return () -> this.cookie.set(value, flow.response());
	}

	private Optional<SsoSession> create(PendingSignInState pending, SsoCookie.Value value) {
		SsoSession signIn = SsoSession.of(pending, this.cookie.secretHash(value));
		indexBySubject(pending.draft(), value.browser(), signIn);
		remove(value.browser());
		return Optional.of(signIn)
			.filter((any) -> this.store.putIfAbsent(key(value.browser()), Json.write(signIn), end(signIn)));
	}

	/** Most sign-ins have not waited, and are spared the read. */
	void requireNoLogoutSince(long authenticatedAt, String browser) {
		if (authenticatedAt < this.clock.instant().getEpochSecond() && this.store.get(StoreKey.of(SIGNED_OUT, browser))
			.filter((at) -> authenticatedAt < Long.parseLong(at))
			.isPresent()) {
			throw new SignInException(ErrorCodes.FLOW_EXPIRED, "The browser was signed out while this sign-in waited");
		}
	}

	/**
	 * For a sign-out that is made without the browser, and so cannot see its waiting
	 * sign-ins. A store that is full must not keep the sign-out itself from happening.
	 */
	void recordLogout(String browser) {
		StoreKey key = StoreKey.of(SIGNED_OUT, browser);
		Instant now = this.clock.instant();
		String time = Long.toString(now.getEpochSecond());
		Instant end = now.plus(SIGNED_OUT_LIFETIME);
		try {
			Optional<String> earlier = this.store.get(key);
			if (earlier.isEmpty() || !this.store.replace(key, earlier.get(), time, end)) {
				this.store.putIfAbsent(key, time, end);
			}
		}
		catch (StoreUnavailableException ex) {
			logger.warn("A sign-out goes ahead, but cannot cancel its browser's pending sign-ins: "
					+ LogText.of(ex.getMessage()));
		}
	}

	/** Empty unless it has gained a factor. It never brings back one that has ended. */
	private Optional<SsoSession> update(PendingSignInState pending, SsoCookie.Value value, HttpServletRequest request) {
		SessionRow row = pending.draft();
		Optional<String> text = this.store.get(key(value.browser()));
		SsoSession signIn = text.flatMap(SsoSession::parse)
			.filter((found) -> StoredIdentity.of(row)
				.map(SsoSession::identityDigest)
				.filter(found.identityDigest()::equals)
				.isPresent())
			.orElse(null);
		if (signIn == null) {
			return Optional.empty();
		}
		indexBySubject(row, value.browser(), signIn);
		// A session's cookie alone must not earn the cookie that opens every client.
		if (!row.assurance().hasSecondFactor() || signIn.factors().containsKey(row.subject())
				|| find(request).filter((presented) -> value.browser().equals(presented.browser())).isEmpty()) {
			return Optional.empty();
		}
		SsoSession stronger = signIn.withSecondFactorOf(row, this.cookie.secretHash(value));
		return Optional.of(stronger)
			.filter((any) -> this.store.replace(key(value.browser()), text.orElseThrow(), Json.write(stronger),
					end(signIn)));
	}

	boolean stands(PendingSignInState pending, String browser) {
		String person = pending.attributes().getOrDefault(PendingSignInState.REMEMBERED, "");
		// A later sign-in by the same person does not stand in for one that has ended.
		return person.isEmpty() || read(browser)
			.filter((found) -> found.identityDigest().equals(person)
					&& found.assurance().authTime() <= pending.draft().assurance().authTime())
			.isPresent();
	}

	/** For a subject that {@code replace} has given to one of the browser's sessions. */
	void indexBySubject(SessionRow row, String browser) {
		read(browser).ifPresent((signIn) -> indexBySubject(row, browser, signIn));
	}

	private void indexBySubject(SessionRow row, String browser, SsoSession signIn) {
		StoreKey key = new StoreKey(BY_SUBJECT, Bytes.digest(row.subject()), browser + signIn.identityDigest());
		String value = Json.write(new SubjectIndexEntry(browser, signIn.identityDigest(), row.actsForAnotherSubject()));
		if (!this.store.replace(key, value, value, end(signIn))) {
			this.store.putIfAbsent(key, value, end(signIn));
		}
	}

	@Override
	public void beforeRevokeAll(String subject, @Nullable SessionRow kept) {
		for (StoreEntry entry : this.store.list(BY_SUBJECT, Bytes.digest(subject))) {
			SubjectIndexEntry subjectIndexEntry = Json.read(entry.value(), SubjectIndexEntry.class);
			// Somebody else may have signed in there since.
			if ((kept == null || !subjectIndexEntry.browser().equals(kept.source().browser()))
					&& belongsTo(subjectIndexEntry.person(), subjectIndexEntry.browser())) {
				remove(subjectIndexEntry.browser());
			}
		}
	}

	@Override
	public List<String> rememberedBrowsers(String subject) {
		return this.store.list(BY_SUBJECT, Bytes.digest(subject))
			.stream()
			.map((entry) -> Json.read(entry.value(), SubjectIndexEntry.class))
			.filter((subjectIndexEntry) -> !subjectIndexEntry.byReplace()
					&& belongsTo(subjectIndexEntry.person(), subjectIndexEntry.browser()))
			.map(SubjectIndexEntry::browser)
			.toList();
	}

	/** Who signed in last at a browser, while that is remembered. */
	Optional<StoredIdentity> identityAt(String browser) {
		return read(browser).map(SsoSession::storedIdentity);
	}

	boolean exists(String browser) {
		return read(browser).isPresent();
	}

	void remove(String browser) {
		this.store.take(key(browser));
	}

	private boolean belongsTo(String person, String browser) {
		return this.store.get(key(browser))
			.flatMap(SsoSession::parse)
			.filter((found) -> found.identityDigest().equals(person))
			.isPresent();
	}

	/** The lifetime may have been shortened since it was stored. */
	private Optional<SsoSession> read(String browser) {
		return this.store.get(key(browser))
			.flatMap(SsoSession::parse)
			.filter((found) -> this.clock.instant().isBefore(end(found)));
	}

	private Instant end(SsoSession signIn) {
		long from = signIn.startedAt();
		return Instant.ofEpochSecond(from + Math.min(this.ttl.toSeconds(), AuthStore.NEVER.getEpochSecond() - from));
	}

	private static StoreKey key(String browser) {
		return StoreKey.of(KIND, browser);
	}

	/**
	 * @param byReplace whether the person only acted for the subject
	 */
	@JsonInclude(JsonInclude.Include.NON_DEFAULT)
	private record SubjectIndexEntry(String browser, String person,
			@JsonSetter(nulls = Nulls.AS_EMPTY) boolean byReplace) {
	}

}
