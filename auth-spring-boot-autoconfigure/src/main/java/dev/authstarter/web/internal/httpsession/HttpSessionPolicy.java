package dev.authstarter.web.internal.httpsession;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Supplier;

import dev.authstarter.internal.http.CrossSiteCheck;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.store.StoreUnavailableException;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** Decides whether a request may use the {@code HttpSession} that it names. */
public final class HttpSessionPolicy {

	/**
	 * How long requests may still arrive that a browser sent before it received a
	 * replacement cookie.
	 */
	private static final Duration GRACE = Duration.ofSeconds(10);

	private final CrossSiteCheck crossSite;

	private final SessionCodec codec;

	private final Supplier<@Nullable SessionRepository> sessions;

	private final Clock clock;

	/**
	 * Creates the policy.
	 * @param sessions supplies null if this application stores no sessions
	 */
	public HttpSessionPolicy(CrossSiteCheck crossSite, SessionCodec codec,
			Supplier<@Nullable SessionRepository> sessions, Clock clock) {
		this.crossSite = crossSite;
		this.codec = codec;
		this.sessions = sessions;
		this.clock = clock;
	}

	Decision decide(OwnedHttpSession stored, RequestSession found, HttpServletRequest request) {
		String owner = stored.owner();
		VerifiedSession<?> session = found.session();
		if (owner == null) {
			return (session != null && !found.bearer()) ? Decision.ADOPT : Decision.KEEP;
		}
		if (session != null && session.subject().equals(owner)) {
			if (!found.bearer() && stored.graceEnd().filter(this::hasPassed).isPresent()) {
				stored.endGrace();
			}
			return Decision.KEEP;
		}
		if (session == null && !found.bearer() && isPostBackForOwner(stored, request)) {
			return Decision.KEEP;
		}
		return (found.bearer() || (session == null && mayStillBeSignedIn(stored, found, request))) ? Decision.HIDE
				: Decision.INVALIDATE;
	}

	/**
	 * A SAML response or a payment provider's return is a cross-site POST, which has no
	 * session but needs what the application stored before it sent the user away.
	 */
	private boolean isPostBackForOwner(OwnedHttpSession stored, HttpServletRequest request) {
		if (!Requests.isPost(request) || !Requests.isNavigation(request) || !this.crossSite.isCrossSite(request)) {
			return false;
		}
		SessionRepository repository = this.sessions.get();
		try {
			// Without a store, only a sign-out or a same-site request shows the end.
			return repository == null || stored.sessionId().flatMap(repository::findById).isPresent();
		}
		catch (StoreUnavailableException ex) {
			return false;
		}
	}

	private boolean mayStillBeSignedIn(OwnedHttpSession stored, RequestSession found, HttpServletRequest request) {
		return switch (found.status()) {
			// SameSite may have withheld the session cookie, and not the container's.
			case ABSENT -> this.crossSite.isCrossSite(request);
			case INVALID -> isWithinGrace(stored, request);
			case UNAVAILABLE, CROSS_SITE, VALID -> true;
		};
	}

	/** A script's request can overtake the one that has replaced its cookie. */
	private boolean isWithinGrace(OwnedHttpSession stored, HttpServletRequest request) {
		if (stored.graceEnd().isEmpty() && !Requests.isNavigation(request)) {
			startGrace(stored);
		}
		return stored.graceEnd().filter((end) -> !hasPassed(end)).isPresent();
	}

	void startGrace(OwnedHttpSession stored) {
		stored.startGrace(this.clock.instant().plus(GRACE));
	}

	Instant now() {
		return this.clock.instant();
	}

	private boolean hasPassed(Instant time) {
		return !this.clock.instant().isBefore(time);
	}

	/**
	 * A hashed subject changes with its record, and onboarding leads to the user's own
	 * account. Any other new subject may be another person's.
	 */
	boolean isSameUser(VerifiedSession<?> old, VerifiedSession<?> replacement) {
		boolean onboarding = !this.codec.descriptorOf(old.properties()).paths().isEmpty();
		return old.subject().equals(replacement.subject())
				|| (this.codec.isHashedSubject(old.subject()) && (onboarding || old.type().equals(replacement.type())));
	}

	enum Decision {

		/** It is anonymous, or the user's own. */
		KEEP,

		/** It was anonymous and becomes the user's, under a new id. */
		ADOPT,

		/** It belongs to somebody who may still be signed in, and is left untouched. */
		HIDE,

		/** Its owner is no longer signed in in this browser. */
		INVALIDATE

	}

}
