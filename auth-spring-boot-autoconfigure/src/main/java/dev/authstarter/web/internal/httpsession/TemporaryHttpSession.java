package dev.authstarter.web.internal.httpsession;

import java.time.Instant;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpSession;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for a hidden {@code HttpSession}. It has no cookie, lasts for one request,
 * and shows only the OAuth 2.0 or SAML login that is under way, whose response comes from
 * another site.
 */
final class TemporaryHttpSession implements HttpSession {

	/** The ends of the attribute names in Spring Security's request repositories. */
	private static final List<String> PENDING_LOGINS = List.of(".AUTHORIZATION_REQUEST", ".SAML2_AUTHN_REQUEST");

	private final Map<String, Object> attributes = new ConcurrentHashMap<>();

	private final long createdAt;

	private final ServletContext servletContext;

	private final @Nullable HttpSession hidden;

	private volatile String id = UUID.randomUUID().toString();

	TemporaryHttpSession(ServletContext servletContext, @Nullable HttpSession hidden, Instant now) {
		this.createdAt = now.toEpochMilli();
		this.servletContext = servletContext;
		this.hidden = hidden;
	}

	String changeId() {
		this.id = UUID.randomUUID().toString();
		return this.id;
	}

	private static boolean isPendingLogin(String name) {
		return PENDING_LOGINS.stream().anyMatch(name::endsWith);
	}

	@Override
	public String getId() {
		return this.id;
	}

	@Override
	public long getCreationTime() {
		return this.createdAt;
	}

	@Override
	public long getLastAccessedTime() {
		return this.createdAt;
	}

	@Override
	public ServletContext getServletContext() {
		return this.servletContext;
	}

	@Override
	public void setMaxInactiveInterval(int interval) {
		// It ends with the request.
	}

	@Override
	public int getMaxInactiveInterval() {
		return 1;
	}

	@Override
	public @Nullable Object getAttribute(String name) {
		return (this.hidden != null && isPendingLogin(name)) ? this.hidden.getAttribute(name)
				: this.attributes.get(name);
	}

	@Override
	public Enumeration<String> getAttributeNames() {
		return Collections.enumeration(this.attributes.keySet());
	}

	@Override
	public void setAttribute(String name, @Nullable Object value) {
		if (this.hidden != null && isPendingLogin(name)) {
			this.hidden.setAttribute(name, value);
		}
		else {
			this.attributes.compute(name, (key, old) -> value);
		}
	}

	@Override
	public void removeAttribute(String name) {
		setAttribute(name, null);
	}

	@Override
	public void invalidate() {
		this.attributes.clear();
	}

	@Override
	public boolean isNew() {
		return true;
	}

}
