package dev.authstarter.web.internal.httpsession;

import java.time.Instant;
import java.util.Optional;

import dev.authstarter.session.internal.SessionAuthentication;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import org.jspecify.annotations.Nullable;

import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.web.authentication.switchuser.SwitchUserGrantedAuthority;
import org.springframework.security.web.context.HttpSessionSecurityContextRepository;

/**
 * An {@code HttpSession} and the attributes that say whose it is. They are strings, which
 * every Spring Session serializer can store.
 */
record OwnedHttpSession(HttpSession session) {

	private static final String OWNER = "dev.authstarter.owner";

	private static final String SESSION_ID = "dev.authstarter.sessionId";

	private static final String GRACE_END = "dev.authstarter.graceEnd";

	private static final String CONTEXT = HttpSessionSecurityContextRepository.SPRING_SECURITY_CONTEXT_KEY;

	/** Never creates one. */
	static Optional<OwnedHttpSession> of(HttpServletRequest request) {
		return Optional.ofNullable(SignOutHttpSession.unwrap(request.getSession(false))).map(OwnedHttpSession::new);
	}

	/** The owner's subject, or null for an anonymous visitor's. */
	@Nullable String owner() {
		return (String) this.session.getAttribute(OWNER);
	}

	void assignTo(String subject) {
		this.session.setAttribute(OWNER, subject);
	}

	/** The id of the session with which the owner last used it. */
	Optional<String> sessionId() {
		return Optional.ofNullable((String) this.session.getAttribute(SESSION_ID));
	}

	void usedWith(String sessionId) {
		// Each write makes Spring Session or a cluster store the attribute again.
		if (sessionId().filter(sessionId::equals).isEmpty()) {
			this.session.setAttribute(SESSION_ID, sessionId);
		}
	}

	void release() {
		this.session.removeAttribute(OWNER);
		this.session.removeAttribute(SESSION_ID);
		endGrace();
	}

	/** Until when a request with a revoked cookie does not end it. */
	Optional<Instant> graceEnd() {
		return Optional.ofNullable((String) this.session.getAttribute(GRACE_END)).map(Instant::parse);
	}

	void startGrace(Instant end) {
		this.session.setAttribute(GRACE_END, end.toString());
	}

	void endGrace() {
		this.session.removeAttribute(GRACE_END);
	}

	boolean hasSecurityContext() {
		return this.session.getAttribute(CONTEXT) != null;
	}

	/**
	 * Removes a user to whom {@code SwitchUserFilter} switched from one of our sessions.
	 * @return whether there was one
	 */
	boolean removeSwitchedUser() {
		boolean switched = this.session.getAttribute(CONTEXT) instanceof SecurityContext context
				&& Optional.ofNullable(context.getAuthentication())
					.stream()
					.flatMap((authentication) -> authentication.getAuthorities().stream())
					.anyMatch((authority) -> authority instanceof SwitchUserGrantedAuthority origin
							&& origin.getSource() instanceof SessionAuthentication);
		if (switched) {
			this.session.removeAttribute(CONTEXT);
		}
		return switched;
	}

}
