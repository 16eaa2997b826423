package dev.authstarter.web.internal.httpsession;

import java.util.Collections;
import java.util.Enumeration;
import java.util.Objects;

import dev.authstarter.session.internal.VerifiedSession;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import org.jspecify.annotations.Nullable;

import org.springframework.web.util.WebUtils;

/**
 * A signed-in user's {@code HttpSession} as it was with {@code formLogin}: it always
 * exists, and invalidating it signs out. If none is stored, the first write creates it.
 */
final class SignOutHttpSession implements HttpSession {

	private final HttpServletRequest request;

	private final VerifiedSession<?> session;

	private final Runnable signOut;

	private volatile @Nullable HttpSession stored;

	SignOutHttpSession(HttpServletRequest request, VerifiedSession<?> session, Runnable signOut) {
		this.request = request;
		this.session = session;
		this.signOut = signOut;
		this.stored = unwrap(request.getSession(false));
	}

	/** The session that is really stored, whose invalidation signs nobody out. */
	static @Nullable HttpSession unwrap(@Nullable HttpSession session) {
		return (session instanceof SignOutHttpSession wrapper) ? wrapper.stored : session;
	}

	@Override
	public void invalidate() {
		this.signOut.run();
		HttpSession found = this.stored;
		if (found != null) {
			found.invalidate();
		}
	}

	/** Creates none, because Spring MVC reads the id after every request. */
	@Override
	public String getId() {
		HttpSession found = this.stored;
		return (found != null) ? found.getId() : this.session.id();
	}

	@Override
	public @Nullable Object getAttribute(String name) {
		HttpSession found = this.stored;
		if (found == null) {
			return null;
		}
		// Spring would otherwise lock this wrapper, which parallel requests do not share.
		return WebUtils.SESSION_MUTEX_ATTRIBUTE.equals(name) ? WebUtils.getSessionMutex(found)
				: found.getAttribute(name);
	}

	@Override
	public Enumeration<String> getAttributeNames() {
		HttpSession found = this.stored;
		return (found != null) ? found.getAttributeNames() : Collections.emptyEnumeration();
	}

	@Override
	public void removeAttribute(String name) {
		HttpSession found = this.stored;
		if (found != null) {
			found.removeAttribute(name);
		}
	}

	@Override
	public void setAttribute(String name, @Nullable Object value) {
		created().setAttribute(name, value);
	}

	@Override
	public long getCreationTime() {
		return created().getCreationTime();
	}

	@Override
	public long getLastAccessedTime() {
		return created().getLastAccessedTime();
	}

	@Override
	public ServletContext getServletContext() {
		return created().getServletContext();
	}

	@Override
	public void setMaxInactiveInterval(int interval) {
		created().setMaxInactiveInterval(interval);
	}

	@Override
	public int getMaxInactiveInterval() {
		return created().getMaxInactiveInterval();
	}

	@Override
	public boolean isNew() {
		return created().isNew();
	}

	@Override
	public Accessor getAccessor() {
		return created().getAccessor();
	}

	private HttpSession created() {
		if (this.stored == null) {
			this.stored = unwrap(this.request.getSession(true));
		}
		return Objects.requireNonNull(this.stored);
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof SignOutHttpSession that && this.session.subject().equals(that.session.subject())
				&& Objects.equals(this.stored, that.stored);
	}

	@Override
	public int hashCode() {
		return this.session.subject().hashCode();
	}

}
