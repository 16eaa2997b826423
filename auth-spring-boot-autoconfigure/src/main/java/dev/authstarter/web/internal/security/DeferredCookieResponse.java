package dev.authstarter.web.internal.security;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.security.web.util.OnCommittedResponseWrapper;

/** Sets cookies at the last moment, when most is known about the session. */
final class DeferredCookieResponse extends OnCommittedResponseWrapper {

	private final Runnable update;

	DeferredCookieResponse(HttpServletResponse response, Runnable update) {
		super(response);
		this.update = update;
	}

	@Override
	protected void onResponseCommitted() {
		write();
	}

	void write() {
		if (!isDisableOnResponseCommitted()) {
			disableOnResponseCommitted();
			this.update.run();
		}
	}

	/**
	 * Once a request is asynchronous, another thread may commit the response at any time,
	 * even while this one adds a header. So the last moment is just before that.
	 */
	HttpServletRequest writeBeforeAsync(HttpServletRequest request) {
		return new HttpServletRequestWrapper(request) {

			@Override
			public AsyncContext startAsync() {
				write();
				return super.startAsync();
			}

			@Override
			public AsyncContext startAsync(ServletRequest servletRequest, ServletResponse servletResponse) {
				write();
				return super.startAsync(servletRequest, servletResponse);
			}

		};
	}

}
