package dev.authstarter.web.internal.httpsession;

import java.util.Collections;
import java.util.Enumeration;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpSession;
import org.jspecify.annotations.Nullable;

/** An empty {@code HttpSession} that has no cookie and lasts for one request. */
final class TemporaryHttpSession implements HttpSession {

	private final Map<String, Object> attributes = new ConcurrentHashMap<>();

	private final String id = UUID.randomUUID().toString();

	private final long createdAt = System.currentTimeMillis();

	private final ServletContext servletContext;

	TemporaryHttpSession(ServletContext servletContext) {
		this.servletContext = servletContext;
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
		return this.attributes.get(name);
	}

	@Override
	public Enumeration<String> getAttributeNames() {
		return Collections.enumeration(this.attributes.keySet());
	}

	@Override
	public void setAttribute(String name, @Nullable Object value) {
		this.attributes.compute(name, (key, old) -> value);
	}

	@Override
	public void removeAttribute(String name) {
		this.attributes.remove(name);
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
