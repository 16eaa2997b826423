package dev.authstarter.session.internal.cookie;

import java.util.Optional;

import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.session.internal.Actor;
import dev.authstarter.session.internal.PrincipalUnavailableException;
import dev.authstarter.session.internal.SessionHolder;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.store.StoreUnavailableException;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * The result of checking a request's credentials. It is a request attribute, so it
 * applies to every dispatch.
 */
public record RequestSession(Status status, @Nullable VerifiedSession<?> session,
		boolean bearer) implements SessionHolder {

	public static final RequestSession ABSENT = new RequestSession(Status.ABSENT, null, false);

	public static final RequestSession CROSS_SITE = new RequestSession(Status.CROSS_SITE, null, false);

	public static Optional<RequestSession> of(HttpServletRequest request) {
		return Optional.ofNullable((RequestSession) request.getAttribute(ATTRIBUTE));
	}

	public static RequestSession valid(VerifiedSession<?> session, boolean bearer) {
		return new RequestSession(Status.VALID, session, bearer);
	}

	/**
	 * What remains of this result once its session's user turns out to be unavailable.
	 */
	public RequestSession without(PrincipalUnavailableException failure) {
		return new RequestSession(failure.isTemporary() ? Status.UNAVAILABLE : Status.INVALID, null, this.bearer);
	}

	public RequestSession saveTo(HttpServletRequest request) {
		request.setAttribute(ATTRIBUTE, this);
		Actor actor = actor();
		if (actor != null) {
			AuthEvents.setActor(request, actor.subject());
		}
		return this;
	}

	/** Null unless the session is an impersonation. */
	public @Nullable Actor actor() {
		return (this.session != null) ? this.session.impersonator() : null;
	}

	/**
	 * Throws if the session could not be checked, so that an outage is not mistaken for
	 * being signed out.
	 */
	public Optional<VerifiedSession<?>> sessionOrThrow() {
		if (this.status == Status.UNAVAILABLE) {
			throw new StoreUnavailableException(
					"The request's session could not be checked, because the store or the authorization server is unavailable",
					null);
		}
		return Optional.ofNullable(this.session);
	}

	public enum Status {

		ABSENT, VALID, INVALID,

		/** The cookie came with an unsafe cross-site request (CSRF). */
		CROSS_SITE,

		/** The store or the issuer did not answer. */
		UNAVAILABLE

	}

}
