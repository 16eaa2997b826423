package dev.authstarter.issuer.consent.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.account.AccountData;
import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.issuer.internal.Grant;
import dev.authstarter.issuer.internal.GrantValidator;
import dev.authstarter.issuer.internal.OAuthException;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionHook;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.signin.SignInException;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import org.jspecify.annotations.Nullable;

/**
 * Stores consents by subject, each for at least as long as the sessions issued under it.
 * A consent applies only while it has a live session, because the account page lists only
 * those and the user could not revoke any other.
 */
final class ConsentService implements GrantValidator, SessionHook, AccountData {

	private static final int MAX_PER_SUBJECT = 100;

	private static final String KIND = "consent";

	private static final Duration LIFETIME = Duration.ofDays(365);

	/**
	 * A consent is extended this far beyond its session, so that most refreshes need not
	 * write it.
	 */
	private static final Duration EXTENSION_MARGIN = Duration.ofDays(30);

	private static final int MAX_TRIES = 5;

	private final AuthStore store;

	private final SessionRepository sessions;

	private final SessionRevoker revoker;

	private final AuthEvents events;

	private final Clock clock;

	ConsentService(AuthStore store, SessionRepository sessions, SessionRevoker revoker, AuthEvents events,
			Clock clock) {
		this.store = store;
		this.sessions = sessions;
		this.revoker = revoker;
		this.events = events;
		this.clock = clock;
	}

	boolean hasConsent(String subject, Grant requested) {
		return this.store.get(key(subject, requested))
			.map(ConsentService::parse)
			.filter((consent) -> consent.covers(requested) && hasSession(consent))
			.isPresent();
	}

	/**
	 * Checks that the consent still covers a session that was just stored, and records
	 * the session in it.
	 */
	boolean confirm(SessionRow row, Grant requested) {
		StoreKey key = key(row.subject(), requested);
		Optional<String> text = this.store.get(key).filter((found) -> parse(found).covers(requested));
		text.ifPresent((found) -> replace(key, found, parse(found).withLatestSession(row.id())));
		return text.isPresent();
	}

	/** Checks the latest session first, to avoid listing all sessions of the subject. */
	private boolean hasSession(Consent consent) {
		return Optional.ofNullable(consent.latestSession()).flatMap(this.sessions::findById).isPresent()
				|| this.sessions.findBySubject(consent.subject()).anyMatch(consent::authorizes);
	}

	void save(String subject, Grant requested) {
		long now = this.clock.instant().getEpochSecond();
		Consent consent = Consent.of(subject, requested, now, now + LIFETIME.toSeconds());
		for (int attempt = 0; attempt < MAX_TRIES; attempt++) {
			if (trySave(consent)) {
				return;
			}
		}
		throw new StoreUnavailableException("The consent could not be updated because of repeated concurrent changes",
				null);
	}

	private boolean trySave(Consent consent) {
		StoreKey key = key(consent);
		String stored = this.store.get(key).orElse(null);
		if (stored == null) {
			evictIfFull(consent.subject());
			return this.store.putIfAbsent(key, Json.write(consent), Instant.ofEpochSecond(consent.until()));
		}
		Consent earlier = parse(stored);
		return replace(key, stored, hasSession(earlier) ? consent.mergedWith(earlier) : consent);
	}

	/**
	 * Some clients register again for every sign-in, so the oldest consent without a
	 * session is evicted.
	 */
	private void evictIfFull(String subject) {
		List<Consent> all = findAll(subject);
		if (all.size() >= MAX_PER_SUBJECT) {
			Set<String> live = all.stream()
				.map(Consent::subject)
				.distinct()
				.flatMap(this.sessions::findBySubject)
				.flatMap((row) -> Stream.ofNullable(row.source().clientId()))
				.collect(Collectors.toSet());
			this.store.take(key(all.stream()
				.filter((consent) -> !live.contains(consent.clientId()))
				.min(Comparator.comparingLong(Consent::givenAt))
				.orElseThrow(() -> new SignInException("too_many_apps",
						"The user already has the maximum of %d connected applications with active sessions"
							.formatted(MAX_PER_SUBJECT)))));
		}
	}

	/**
	 * The handler may give a third-party client a subject other than the user's own. The
	 * consent is then also listed under the user's subject, so that they can revoke it.
	 */
	void indexForSessionOwner(String subject, Grant requested) {
		StoreKey key = key(subject, requested);
		String owner = requested.get(ConsentAttributes.SESSION_OWNER);
		if (owner != null && !owner.equals(key.owner())) {
			this.store.get(key)
				.ifPresent(
						(text) -> this.store.putIfAbsent(new StoreKey(KIND, owner, key.name()), text, AuthStore.NEVER));
		}
	}

	/**
	 * Includes the consents that {@link #indexForSessionOwner} has listed under the
	 * subject, and removes such entries if their consent is gone.
	 */
	List<Consent> findAll(String subject) {
		List<Consent> all = new ArrayList<>();
		for (StoreEntry entry : this.store.list(KIND, Bytes.digest(subject))) {
			Consent found = parse(entry.value());
			(found.subject().equals(subject) ? Optional.of(found)
					: this.store.get(key(found)).map(ConsentService::parse))
				.ifPresentOrElse(all::add, () -> this.store.take(entry.key()));
		}
		return all;
	}

	/**
	 * Revokes the sessions first, so that after a failure the app is still listed, and
	 * again afterwards in case one was issued meanwhile.
	 */
	void revoke(Consent consent) {
		revokeSessions(List.of(consent));
		remove(consent);
		revokeSessions(List.of(consent));
	}

	private void remove(Consent consent) {
		if (this.store.take(key(consent)).isPresent()) {
			this.events.success(AuthEvent.CONSENT_REMOVED)
				.subject(consent.subject())
				.clientId(consent.clientId())
				.publish();
		}
	}

	private void revokeSessions(List<Consent> consents) {
		consents.stream()
			.collect(Collectors.groupingBy(Consent::subject, Collectors.mapping(Consent::clientId, Collectors.toSet())))
			.forEach(this::revokeSessions);
	}

	private void revokeSessions(String subject, Set<String> clientIds) {
		this.sessions.findBySubject(subject)
			.filter((row) -> Grant.of(row)
				.filter((grant) -> grant.isThirdParty() && clientIds.contains(grant.clientId()))
				.isPresent())
			.toList()
			.forEach((row) -> this.revoker.revokeSessionOnly(row.id(), SessionRevokedEvent.Reason.REVOKED));
	}

	@Override
	public void validate(SessionRow row, Grant grant) {
		if (!grant.isThirdParty()) {
			return;
		}
		StoreKey key = key(row.subject(), grant);
		String text = this.store.get(key)
			.orElseThrow(() -> OAuthException.invalidGrant("The user has revoked consent"));
		Consent consent = parse(text);
		if (consent.until() < row.expiresAt()) {
			replace(key, text, consent.extendedTo(
					Math.min(row.expiresAt() + EXTENSION_MARGIN.toSeconds(), AuthStore.NEVER.getEpochSecond())));
		}
	}

	/** Revokes the sessions that the user's apps hold under other subjects. */
	@Override
	public void beforeRevokeAll(String subject, @Nullable SessionRow kept) {
		revokeSessions(findAll(subject).stream().filter((consent) -> !consent.subject().equals(subject)).toList());
	}

	/**
	 * After a password reset, an attacker's app must not regain access without new
	 * consent. The order is the same as in {@link #revoke(Consent)}.
	 */
	@Override
	public void afterRevokeAll(String subject) {
		List<Consent> all = findAll(subject);
		all.forEach(this::remove);
		revokeSessions(all);
	}

	/** Also removes the entries of {@link #indexForSessionOwner}, which never expire. */
	@Override
	public void delete(String subject) {
		afterRevokeAll(subject);
		this.store.list(KIND, Bytes.digest(subject)).forEach((entry) -> this.store.take(entry.key()));
	}

	@Override
	public Map<String, ?> export(String subject) {
		List<Map<String, Object>> exported = findAll(subject).stream().map(Consent::export).toList();
		return exported.isEmpty() ? Map.of() : Map.of("consents", exported);
	}

	private boolean replace(StoreKey key, String before, Consent after) {
		return this.store.replace(key, before, Json.write(after), Instant.ofEpochSecond(after.until()));
	}

	private static Consent parse(String text) {
		return Json.read(text, Consent.class);
	}

	private static StoreKey key(String subject, Grant grant) {
		return key(subject, grant.clientId(), grant.get(Grant.RESOURCE));
	}

	private static StoreKey key(Consent consent) {
		return key(consent.subject(), consent.clientId(), consent.resource());
	}

	private static StoreKey key(String subject, String clientId, @Nullable String resource) {
		return new StoreKey(KIND, Bytes.digest(subject),
				Bytes.digest(Json.write(Arrays.asList(subject, clientId, resource))));
	}

}
