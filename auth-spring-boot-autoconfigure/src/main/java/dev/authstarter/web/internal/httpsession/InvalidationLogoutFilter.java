package dev.authstarter.web.internal.httpsession;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;

import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.RequestSession;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import org.jspecify.annotations.Nullable;

/**
 * Signs out when the application invalidates the {@code HttpSession}, which was a
 * complete logout with {@code formLogin}. It follows the chain's login filters, whose
 * session fixation protection may invalidate it too.
 */
public record InvalidationLogoutFilter(BiConsumer<HttpServletRequest, HttpServletResponse> signOut) implements Filter {

	@Override
	public void doFilter(ServletRequest servletRequest, ServletResponse response, FilterChain chain)
			throws IOException, ServletException {
		HttpServletRequest request = (HttpServletRequest) servletRequest;
		// After an upgrade, the container uses the HttpSession without its request.
		if (cookieSession(request).isEmpty() || Requests.isWebSocket(request)) {
			chain.doFilter(request, response);
			return;
		}
		// The application may keep its HttpSession after the response has been recycled.
		AtomicBoolean active = new AtomicBoolean(true);
		try {
			chain.doFilter(new SignedInRequest(request, () -> {
				if (active.get() && cookieSession(request).isPresent()) {
					this.signOut.accept(request, (HttpServletResponse) response);
				}
			}), response);
		}
		finally {
			active.set(false);
		}
	}

	private static Optional<VerifiedSession<?>> cookieSession(HttpServletRequest request) {
		return RequestSession.of(request).filter((found) -> !found.bearer()).map(RequestSession::session);
	}

	private static final class SignedInRequest extends HttpServletRequestWrapper {

		private final HttpServletRequest request;

		private final Runnable signOut;

		SignedInRequest(HttpServletRequest request, Runnable signOut) {
			super(request);
			this.request = request;
			this.signOut = signOut;
		}

		@Override
		public @Nullable HttpSession getSession() {
			return getSession(true);
		}

		@Override
		public @Nullable HttpSession getSession(boolean create) {
			HttpSession stored = super.getSession(create);
			return cookieSession(this.request)
				.<HttpSession>map((session) -> new SignOutHttpSession(this.request, session, this.signOut))
				.orElse(stored);
		}

		/** The container refuses this if no session is stored yet. */
		@Override
		public String changeSessionId() {
			super.getSession(true);
			return super.changeSessionId();
		}

	}

}
