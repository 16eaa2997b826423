package dev.authstarter.issuer.internal.sso;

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
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.KeptIdentity;
import dev.authstarter.signin.internal.completion.Candidate;
import dev.authstarter.signin.internal.completion.Recollection;
import dev.authstarter.signin.internal.completion.SignInMemory;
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
public final class RememberedSignIns implements SessionRows.Dependents {

	private static final String KIND = "sign-in";

	private static final String BY_SUBJECT = "sign-in-subject";

	private static final String SIGNED_OUT = "browser-sign-out";

	/** Longer than any sign-in waits at the gates. */
	private static final Duration SIGNED_OUT_LIFETIME = Duration.ofDays(1);

	private static final Log logger = LogFactory.getLog(RememberedSignIns.class);

	private final AuthStore store;

	private final SignInCookie cookie;

	private final Duration ttl;

	private final Clock clock;

	public RememberedSignIns(AuthStore store, SignInCookie cookie, Duration ttl, Clock clock) {
		this.store = store;
		this.cookie = cookie;
		this.ttl = ttl;
		this.clock = clock;
	}

	public Optional<Recollection> find(HttpServletRequest request) {
		return this.cookie.read(request)
			.flatMap((held) -> provenBy(held).map((found) -> found.recollection(held.browser())));
	}

	private Optional<RememberedSignIn> provenBy(SignInCookie.Value held) {
		return read(held.browser()).filter((found) -> Bytes.sameSecret(found.proof(), this.cookie.proof(held)));
	}

	String browserOf(HttpServletRequest request) {
		return this.cookie.read(request).map(SignInCookie.Value::browser).orElseGet(() -> Bytes.randomText(16));
	}

	/** See {@link SignInMemory#keep}. */
	Runnable keep(Candidate candidate, String browser, ActiveFlow flow) {
		SignInCookie.Value value = SignInCookie.Value.create(browser);
		Optional<RememberedSignIn> stored = isNew(candidate) ? begin(candidate, value)
				: update(candidate, value, flow.request());
		if (stored.isEmpty() && flow.posted()) {
			// A second press is known by a cookie that the first has set.
			return this.cookie.read(flow.request())
				.filter((held) -> provenBy(held).isPresent())
				.map((held) -> setter(held, flow))
				.orElse(() -> {
				});
		}
		return () -> stored.ifPresent((signIn) -> setter(value, flow).run());
	}

	/** Whether somebody has just proven who they are. */
	static boolean isNew(Candidate candidate) {
		return !candidate.has(Candidate.REMEMBERED) && !candidate.has(Candidate.NO_SIGN_IN);
	}

	private Runnable setter(SignInCookie.Value value, ActiveFlow flow) {
		return () -> this.cookie.set(value, flow.response());
	}

	private Optional<RememberedSignIn> begin(Candidate candidate, SignInCookie.Value value) {
		RememberedSignIn signIn = RememberedSignIn.of(candidate, this.cookie.proof(value));
		note(candidate.draft(), value.browser(), signIn);
		forget(value.browser());
		return Optional.of(signIn)
			.filter((any) -> this.store.putIfAbsent(key(value.browser()), Json.write(signIn), end(signIn)));
	}

	/** Most sign-ins have not waited, and are spared the read. */
	void refuseIfSignedOutSince(long provenAt, String browser) {
		if (provenAt < this.clock.instant().getEpochSecond() && this.store.get(StoreKey.of(SIGNED_OUT, browser))
			.filter((at) -> provenAt < Long.parseLong(at))
			.isPresent()) {
			throw new SignInException(ErrorCodes.FLOW_EXPIRED, "The browser was signed out while this sign-in waited");
		}
	}

	/**
	 * For a sign-out that is made without the browser, and so cannot see its waiting
	 * sign-ins. A store that is full must not keep the sign-out itself from happening.
	 */
	void noteSignOut(String browser) {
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
	private Optional<RememberedSignIn> update(Candidate candidate, SignInCookie.Value value,
			HttpServletRequest request) {
		SessionRow row = candidate.draft();
		Optional<String> text = this.store.get(key(value.browser()));
		RememberedSignIn signIn = text.flatMap(RememberedSignIn::parse)
			.filter((found) -> KeptIdentity.of(row)
				.map(RememberedSignIn::person)
				.filter(found.person()::equals)
				.isPresent())
			.orElse(null);
		if (signIn == null) {
			return Optional.empty();
		}
		note(row, value.browser(), signIn);
		// A session's cookie alone must not earn the cookie that opens every client.
		if (!row.assurance().hasSecondFactor() || signIn.factors().containsKey(row.subject())
				|| find(request).filter((held) -> value.browser().equals(held.browser())).isEmpty()) {
			return Optional.empty();
		}
		RememberedSignIn stronger = signIn.withFactorOf(row, this.cookie.proof(value));
		return Optional.of(stronger)
			.filter((any) -> this.store.replace(key(value.browser()), text.orElseThrow(), Json.write(stronger),
					end(signIn)));
	}

	boolean stands(Candidate candidate, String browser) {
		String person = candidate.notes().getOrDefault(Candidate.REMEMBERED, "");
		// A later sign-in by the same person does not stand in for one that has ended.
		return person.isEmpty() || read(browser)
			.filter((found) -> found.person().equals(person)
					&& found.assurance().authTime() <= candidate.draft().assurance().authTime())
			.isPresent();
	}

	/** For a subject that {@code replace} has given to one of the browser's sessions. */
	void note(SessionRow row, String browser) {
		read(browser).ifPresent((signIn) -> note(row, browser, signIn));
	}

	private void note(SessionRow row, String browser, RememberedSignIn signIn) {
		StoreKey key = new StoreKey(BY_SUBJECT, Bytes.digest(row.subject()), browser + signIn.person());
		String value = Json.write(new Note(browser, signIn.person(), row.actsForAnotherSubject()));
		if (!this.store.replace(key, value, value, end(signIn))) {
			this.store.putIfAbsent(key, value, end(signIn));
		}
	}

	@Override
	public void end(String subject, @Nullable SessionRow kept) {
		for (StoreEntry entry : this.store.list(BY_SUBJECT, Bytes.digest(subject))) {
			Note note = Json.read(entry.value(), Note.class);
			// Somebody else may have signed in there since.
			if ((kept == null || !note.browser().equals(kept.source().browser()))
					&& isOf(note.person(), note.browser())) {
				forget(note.browser());
			}
		}
	}

	@Override
	public List<String> browsersOf(String subject) {
		return this.store.list(BY_SUBJECT, Bytes.digest(subject))
			.stream()
			.map((entry) -> Json.read(entry.value(), Note.class))
			.filter((note) -> !note.byReplace() && isOf(note.person(), note.browser()))
			.map(Note::browser)
			.toList();
	}

	/** Who signed in last at a browser, while that is remembered. */
	Optional<KeptIdentity> identityAt(String browser) {
		return read(browser).map(RememberedSignIn::kept);
	}

	boolean exists(String browser) {
		return read(browser).isPresent();
	}

	void forget(String browser) {
		this.store.take(key(browser));
	}

	private boolean isOf(String person, String browser) {
		return this.store.get(key(browser))
			.flatMap(RememberedSignIn::parse)
			.filter((found) -> found.person().equals(person))
			.isPresent();
	}

	/** The lifetime may have been shortened since it was stored. */
	private Optional<RememberedSignIn> read(String browser) {
		return this.store.get(key(browser))
			.flatMap(RememberedSignIn::parse)
			.filter((found) -> this.clock.instant().isBefore(end(found)));
	}

	private Instant end(RememberedSignIn signIn) {
		long from = signIn.since();
		return Instant.ofEpochSecond(from + Math.min(this.ttl.toSeconds(), AuthStore.NEVER.getEpochSecond() - from));
	}

	private static StoreKey key(String browser) {
		return StoreKey.of(KIND, browser);
	}

	/**
	 * @param byReplace whether the person only acted for the subject
	 */
	@JsonInclude(JsonInclude.Include.NON_DEFAULT)
	private record Note(String browser, String person, @JsonSetter(nulls = Nulls.AS_EMPTY) boolean byReplace) {
	}

}
