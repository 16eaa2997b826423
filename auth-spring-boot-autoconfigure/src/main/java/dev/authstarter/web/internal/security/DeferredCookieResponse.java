package dev.authstarter.web.internal.security;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.security.web.util.OnCommittedResponseWrapper;

/**
 * Sets cookies just before the response is committed, when it is known whether the
 * application has ended or replaced the session.
 */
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
	 * Sets the cookies before a request becomes asynchronous, because from then on
	 * another thread may commit the response at any time.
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
