package dev.authstarter.session.internal;

import org.jspecify.annotations.Nullable;

import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** An operation that an impersonation never allows. */
public final class ImpersonationDeniedException extends AccessDeniedException {

	private ImpersonationDeniedException(String operation) {
		super(operation + " is not allowed during an impersonation");
	}

	/**
	 * Throws if the thread works for an impersonation, by its request or else by its
	 * security context.
	 * @param operation the start of the message, such as {@code Sessions.create}
	 */
	public static void throwIfImpersonating(String operation) {
		VerifiedSession<?> session = currentSession();
		if (session != null && session.impersonator() != null) {
			throw new ImpersonationDeniedException(operation);
		}
	}

	private static @Nullable VerifiedSession<?> currentSession() {
		if (RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes servlet
				&& servlet.getRequest().getAttribute(SessionHolder.ATTRIBUTE) instanceof SessionHolder holder) {
			return holder.session();
		}
		return (SecurityContextHolder.getContext().getAuthentication() instanceof SessionAuthentication current)
				? current.session() : null;
	}

}
