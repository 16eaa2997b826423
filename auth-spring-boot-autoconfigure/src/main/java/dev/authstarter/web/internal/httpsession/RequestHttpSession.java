package dev.authstarter.web.internal.httpsession;

import java.util.function.Consumer;

import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.HttpSessionBinding;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.web.internal.httpsession.HttpSessionPolicy.Decision;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** What one request, with all its dispatches, may do with the {@code HttpSession}. */
public final class RequestHttpSession implements HttpSessionBinding {

	private static final Log logger = LogFactory.getLog(RequestHttpSession.class);

	private final HttpSessionPolicy policy;

	private final CsrfTokenRenewal csrfTokens;

	private final HttpSessionView view;

	private boolean checked;

	private boolean securityContextWithdrawn;

	private boolean leftToLogoutHandlers;

	RequestHttpSession(HttpSessionPolicy policy, CsrfTokenRenewal csrfTokens) {
		this.policy = policy;
		this.csrfTokens = csrfTokens;
		this.view = new HttpSessionView(policy::now);
	}

	/**
	 * Applies the policy once for each request.
	 * @return the request to continue with
	 */
	public HttpServletRequest check(RequestSession found, HttpServletRequest request, HttpServletResponse response) {
		if (!this.checked) {
			this.checked = true;
			VerifiedSession<?> session = found.bearer() ? null : found.session();
			String subject = (session != null) ? session.subject() : null;
			try {
				OwnedHttpSession.of(request).ifPresent((stored) -> apply(stored, found, subject, request));
			}
			catch (IllegalStateException ex) {
				logger.debug("A parallel request has invalidated the HttpSession", ex);
				this.securityContextWithdrawn = true;
				this.view.hide(request);
			}
			this.view.assignNewSessionsTo(subject);
		}
		return this.view.wrap(request, response);
	}

	private void apply(OwnedHttpSession stored, RequestSession found, @Nullable String subject,
			HttpServletRequest request) {
		Decision decision = this.policy.decide(stored, found, request);
		String owner = stored.owner();
		if (owner != null && !owner.equals(subject)) {
			this.securityContextWithdrawn = stored.hasSecurityContext();
		}
		else if (owner == null && !found.bearer()) {
			// Nothing would end this impersonation when its actor's session ends.
			this.securityContextWithdrawn = stored.removeSwitchedUser();
		}
		if (decision == Decision.HIDE) {
			this.view.hide(request);
		}
		else if (decision == Decision.INVALIDATE) {
			stored.session().invalidate();
		}
		else if (decision == Decision.ADOPT && subject != null) {
			// Its CSRF token stays, since another chain's page may just have shown it.
			adopt(stored, subject, request);
		}
	}

	/** Whether the request must not use the security context in the stored session. */
	public boolean isSecurityContextWithdrawn() {
		return this.securityContextWithdrawn;
	}

	/**
	 * Call it when the rest of the chain has returned.
	 * @param actsAsItself whether the request ends with its session cookie's own
	 * authentication
	 */
	public void finish(boolean actsAsItself, HttpServletRequest request) {
		String subject = this.view.subject();
		if (subject != null) {
			update(request, (stored) -> {
				// Code that holds an unwrapped request may have created it.
				if (stored.owner() == null) {
					stored.assignTo(subject);
				}
				RequestSession.of(request)
					.map(RequestSession::session)
					.filter((session) -> session.subject().equals(stored.owner()))
					.ifPresent((session) -> stored.usedWith(session.id()));
				// When a switch ends, Spring does not save our transient authentication
				// over the switched one.
				if (actsAsItself) {
					stored.removeSwitchedUser();
				}
			});
		}
	}

	@Override
	public void signedIn(String subject, HttpServletRequest request, HttpServletResponse response) {
		changeUser(subject);
		update(request, (stored) -> {
			String owner = stored.owner();
			if (owner == null || owner.equals(subject)) {
				stored.removeSwitchedUser();
				adopt(stored, subject, request);
			}
			else {
				stored.session().invalidate();
			}
		});
		quietly(() -> this.csrfTokens.renew(request, response));
	}

	/** The id stays, so that the same user's parallel requests still find the data. */
	@Override
	public void replaced(@Nullable VerifiedSession<?> old, VerifiedSession<?> replacement, HttpServletRequest request,
			HttpServletResponse response) {
		if (old == null || !old.subject().equals(this.view.subject()) || !this.policy.isSameUser(old, replacement)) {
			signedIn(replacement.subject(), request, response);
			return;
		}
		changeUser(replacement.subject());
		update(request, (stored) -> {
			stored.assignTo(replacement.subject());
			this.policy.startGrace(stored);
		});
	}

	@Override
	public void signedOut(HttpServletRequest request, HttpServletResponse response) {
		boolean bearer = RequestSession.of(request).filter(RequestSession::bearer).isPresent();
		if (!bearer && !this.leftToLogoutHandlers) {
			changeUser(null);
			update(request, (stored) -> stored.session().invalidate());
			quietly(() -> this.csrfTokens.renew(request, response));
		}
	}

	@Override
	public void leaveToLogoutHandlers() {
		this.leftToLogoutHandlers = true;
	}

	@Override
	public void release(HttpServletRequest request) {
		if (this.view.subject() != null) {
			this.view.assignNewSessionsTo(null);
			update(request, OwnedHttpSession::release);
		}
	}

	private void changeUser(@Nullable String subject) {
		this.checked = true;
		this.view.reveal();
		this.view.assignNewSessionsTo(subject);
	}

	/** The new id prevents session fixation. */
	private static void adopt(OwnedHttpSession stored, String subject, HttpServletRequest request) {
		request.changeSessionId();
		stored.assignTo(subject);
		stored.endGrace();
	}

	private static void update(HttpServletRequest request, Consumer<OwnedHttpSession> change) {
		quietly(() -> OwnedHttpSession.of(request).ifPresent(change));
	}

	/**
	 * The session cookie has already changed, so the response must go out. The policy is
	 * applied again at the next request.
	 */
	private static void quietly(Runnable change) {
		try {
			change.run();
		}
		catch (IllegalStateException ex) {
			logger.debug("A parallel request has invalidated the HttpSession", ex);
		}
		catch (RuntimeException ex) {
			logger.warn("The HttpSession could not be updated. It will be checked at the next request", ex);
		}
	}

}
