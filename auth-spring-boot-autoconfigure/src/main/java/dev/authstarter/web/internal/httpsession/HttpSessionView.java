package dev.authstarter.web.internal.httpsession;

import java.time.InstantSource;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import org.jspecify.annotations.Nullable;

/**
 * What the application gets from {@code getSession}. A session that it creates has its
 * owner at once, before a parallel request can take it for an anonymous visitor's.
 */
final class HttpSessionView {

	private final InstantSource clock;

	private volatile @Nullable String subject;

	private volatile @Nullable TemporaryHttpSession temporary;

	HttpSessionView(InstantSource clock) {
		this.clock = clock;
	}

	/** The subject of the browser's session cookie, if it has a valid one. */
	@Nullable String subject() {
		return this.subject;
	}

	void assignNewSessionsTo(@Nullable String subject) {
		this.subject = subject;
	}

	/** A new real session would overwrite the cookie of the hidden one. */
	void hide(HttpServletRequest request) {
		this.temporary = new TemporaryHttpSession(request.getServletContext(), request.getSession(false),
				this.clock.instant());
	}

	void reveal() {
		this.temporary = null;
	}

	HttpServletRequest wrap(HttpServletRequest request, HttpServletResponse response) {
		return new HttpServletRequestWrapper(request) {

			@Override
			public @Nullable HttpSession getSession() {
				return getSession(true);
			}

			@Override
			public @Nullable HttpSession getSession(boolean create) {
				TemporaryHttpSession standIn = HttpSessionView.this.temporary;
				return (standIn != null) ? standIn : stored(request, response, create);
			}

			@Override
			public String changeSessionId() {
				TemporaryHttpSession standIn = HttpSessionView.this.temporary;
				return (standIn != null) ? standIn.changeId() : super.changeSessionId();
			}

		};
	}

	private @Nullable HttpSession stored(HttpServletRequest request, HttpServletResponse response, boolean create) {
		if (!create || OwnedHttpSession.of(request).isPresent()) {
			return request.getSession(create);
		}
		// When a sign-out ends a stream, Spring MVC runs the @ModelAttribute methods
		// again.
		if (request.getDispatcherType() == DispatcherType.ASYNC && response.isCommitted()) {
			hide(request);
			return this.temporary;
		}
		HttpSession created = request.getSession(true);
		String owner = this.subject;
		if (owner != null) {
			new OwnedHttpSession(created).assignTo(owner);
		}
		return created;
	}

}
