package dev.authstarter.web.internal.httpsession;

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

	private volatile boolean hidden;

	private volatile @Nullable TemporaryHttpSession temporary;

	/** The subject of the browser's session cookie, if it has a valid one. */
	@Nullable String subject() {
		return this.subject;
	}

	void assignNewSessionsTo(@Nullable String subject) {
		this.subject = subject;
	}

	void hide() {
		this.hidden = true;
	}

	void reveal() {
		this.hidden = false;
	}

	HttpServletRequest wrap(HttpServletRequest request) {
		return new HttpServletRequestWrapper(request) {

			@Override
			public @Nullable HttpSession getSession() {
				return getSession(true);
			}

			@Override
			public @Nullable HttpSession getSession(boolean create) {
				return HttpSessionView.this.hidden ? temporary(request, create) : stored(request, create);
			}

			@Override
			public String changeSessionId() {
				return HttpSessionView.this.hidden ? new TemporaryHttpSession(getServletContext()).getId()
						: super.changeSessionId();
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

	/** A real one would overwrite the cookie of the hidden session. */
	private @Nullable HttpSession temporary(HttpServletRequest request, boolean create) {
		if (this.temporary == null && create) {
			this.temporary = new TemporaryHttpSession(request.getServletContext());
		}
		return this.temporary;
	}

}
