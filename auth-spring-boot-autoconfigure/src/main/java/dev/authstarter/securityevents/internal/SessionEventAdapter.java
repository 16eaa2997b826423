package dev.authstarter.securityevents.internal;

import dev.authstarter.session.internal.SessionListener;
import dev.authstarter.session.internal.SessionListeners;
import dev.authstarter.session.internal.VerifiedSession;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.security.core.Authentication;

/** Publishes a sign-out, and the client role's sign-in as {@code oauth2Login} does. */
record SessionEventAdapter(SecurityEventPublisher publisher) implements SessionListener {

	/** A request attribute, followed by the subject. */
	private static final String SIGNED_OUT = SessionEventAdapter.class.getName() + ".signedOut ";

	@Override
	public void onClientSignIn(VerifiedSession<?> session, HttpServletRequest request) {
		Authentication authentication = this.publisher.authenticationOf(session, request);
		this.publisher.publishSuccess(authentication);
		this.publisher.publishInteractiveSuccess(authentication);
	}

	/** Single logout ends several sessions of one user, who has signed out only once. */
	@Override
	public void onSignOut(VerifiedSession<?> session, HttpServletRequest request) {
		String published = SIGNED_OUT + session.subject();
		if (!SessionListeners.isSignOutSkipped(request) && request.getAttribute(published) == null) {
			request.setAttribute(published, true);
			this.publisher.publishLogout(this.publisher.authenticationOf(session, request));
		}
	}

}
