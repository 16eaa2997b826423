package dev.authstarter.web.internal.httpsession;

import java.util.function.Predicate;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;

import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.web.context.HttpSessionSecurityContextRepository;

/**
 * The {@code Authentication} that an earlier request has saved in the
 * {@code HttpSession}.
 */
public final class SavedLogins {

	private static final String CONTEXT = HttpSessionSecurityContextRepository.SPRING_SECURITY_CONTEXT_KEY;

	private SavedLogins() {
	}

	/** Returns whether there was one that met the condition. */
	public static boolean removeIf(HttpServletRequest request, Predicate<Authentication> condition) {
		HttpSession session = (request.getRequestedSessionId() != null) ? request.getSession(false) : null;
		try {
			if (session != null && session.getAttribute(CONTEXT) instanceof SecurityContext context) {
				Authentication saved = context.getAuthentication();
				if (saved != null && condition.test(saved)) {
					session.removeAttribute(CONTEXT);
					return true;
				}
			}
			return false;
		}
		catch (IllegalStateException ex) {
			// A parallel request has invalidated the HttpSession.
			return false;
		}
	}

}
