package dev.authstarter.audit.internal;

import java.util.Locale;
import java.util.Objects;

import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.internal.Events;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionListener;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.lifecycle.SessionHook;
import dev.authstarter.signin.internal.StoredIdentity;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * Publishes the events of sessions, and of sign-ins in the client role.
 *
 * @param ownClientId this application's id at its issuer; null unless it is a client
 */
record SessionAuditListener(AuthEvents events, @Nullable String ownClientId) implements SessionListener, SessionHook {

	static final String API_KEY = "api_key";

	/** A request attribute, followed by the id of the row that it holds. */
	private static final String ENDED = SessionAuditListener.class.getName() + ".ended ";

	/** A request attribute, followed by the subject. */
	private static final String SIGNED_OUT = SessionAuditListener.class.getName() + ".signedOut ";

	/** Adds what a row knows. A row has no subject if the handler chose no session. */
	static AuthEvents.Builder describe(AuthEvents.Builder event, SessionRow row) {
		return event.subject(row.type().isEmpty() ? null : row.subject())
			.provider(row.source().provider())
			.clientId(row.source().clientId())
			.tenant(StoredIdentity.of(row).map(StoredIdentity::tenant).orElse(null))
			.actor(row.actsForAnotherSubject() ? Objects.requireNonNull(row.ancestry()).subject() : null);
	}

	@Override
	public void onReplaced(SessionRow row) {
		describe(this.events.success(AuthEvent.SESSION_CREATED), row).sessionId(row.id())
			.detail("replacement")
			.publish();
	}

	@Override
	public void onApiKeyCreated(SessionRow row) {
		describe(this.events.success(AuthEvent.SESSION_CREATED), row).sessionId(row.id()).detail(API_KEY).publish();
		describe(this.events.success(AuthEvent.API_KEY_CREATED), row).sessionId(row.id()).publish();
	}

	@Override
	public void afterRevoke(SessionRow row, SessionRevokedEvent.Reason reason) {
		// An impersonation has events of its own.
		if (row.actor() != null) {
			return;
		}
		RequestAttributes request = RequestContextHolder.getRequestAttributes();
		Events.invokeSafely(() -> {
			describe(this.events.success(AuthEvent.SESSION_REVOKED), row).sessionId(row.id())
				.detail(reason.name().toLowerCase(Locale.ROOT))
				.publish();
			if (reason == SessionRevokedEvent.Reason.SIGNED_OUT
					&& request instanceof ServletRequestAttributes servlet) {
				servlet.getRequest().setAttribute(ENDED + row.id(), row);
			}
		});
	}

	/** Single logout ends several sessions of one user, who has signed out only once. */
	@Override
	public void onSignOut(VerifiedSession<?> session, HttpServletRequest request) {
		if (request.getAttribute(SIGNED_OUT + session.subject()) != null) {
			return;
		}
		request.setAttribute(SIGNED_OUT + session.subject(), true);
		AuthEvents.Builder event = describe(AuthEvent.SIGNED_OUT, session);
		if (request.getAttribute(ENDED + session.id()) instanceof SessionRow row) {
			describe(event, row);
		}
		event.publish();
	}

	@Override
	public void onClientSignIn(VerifiedSession<?> session, HttpServletRequest request) {
		describe(AuthEvent.SIGNED_IN, session).publish();
	}

	@Override
	public void onClientSignInFailure(String error) {
		this.events.failure(AuthEvent.SIGN_IN_FAILED, error).clientId(this.ownClientId).publish();
	}

	private AuthEvents.Builder describe(String type, VerifiedSession<?> session) {
		return this.events.success(type)
			.subject(session.subject())
			.actor(session.actor().orElse(null))
			.sessionId(session.id())
			.clientId(this.ownClientId);
	}

}
