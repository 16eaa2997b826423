package dev.authstarter.web.internal.httpsession;

import java.time.Instant;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpSession;
import org.jspecify.annotations.Nullable;

/**
 * What the application gets from {@code getSession}. A session that it creates has its
 * owner at once, before a parallel request can take it for an anonymous visitor's.
 */
final class HttpSessionView {

	private volatile @Nullable String subject;

	private volatile @Nullable TemporaryHttpSession temporary;

	/** The subject of the browser's session cookie, if it has a valid one. */
	@Nullable String subject() {
		return this.subject;
	}

	void assignNewSessionsTo(@Nullable String subject) {
		this.subject = subject;
	}

	/** A new real session would overwrite the cookie of the hidden one. */
	void hide(HttpServletRequest request, Instant now) {
		this.temporary = new TemporaryHttpSession(request.getServletContext(), request.getSession(false), now);
	}

	void reveal() {
		this.temporary = null;
	}

	HttpServletRequest wrap(HttpServletRequest request) {
		return new HttpServletRequestWrapper(request) {

			@Override
			public @Nullable HttpSession getSession() {
				return getSession(true);
			}

			@Override
			public @Nullable HttpSession getSession(boolean create) {
				TemporaryHttpSession standIn = HttpSessionView.this.temporary;
				return (standIn != null) ? standIn : stored(request, create);
			}

			@Override
			public String changeSessionId() {
				TemporaryHttpSession standIn = HttpSessionView.this.temporary;
				return (standIn != null) ? standIn.changeId() : super.changeSessionId();
			}

		};
	}

	private @Nullable HttpSession stored(HttpServletRequest request, boolean create) {
		HttpSession existing = request.getSession(false);
		if (existing != null || !create) {
			return existing;
		}
		HttpSession created = request.getSession(true);
		String owner = this.subject;
		if (owner != null) {
			new OwnedHttpSession(created).assignTo(owner);
		}
		return created;
	}

}
