package dev.authstarter.web.internal.mvc;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

import dev.authstarter.session.Session;
import dev.authstarter.session.SessionContext;
import dev.authstarter.session.internal.ImpersonationDeniedException;
import dev.authstarter.session.internal.SessionAuthentication;
import dev.authstarter.session.internal.SessionAuthenticationFactory;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.CookieSessions;
import dev.authstarter.session.internal.cookie.HttpSessionBinding;
import dev.authstarter.session.internal.cookie.Impersonator;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.web.internal.security.BearerChallenge;
import dev.authstarter.web.internal.security.SessionResolver;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.InsufficientAuthenticationException;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.util.Assert;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** The {@link SessionContext} of the current thread's request. */
public final class RequestSessionContext implements SessionContext {

	private final CookieSessions cookies;

	private final SessionResolver resolver;

	private final SessionAuthenticationFactory authentications;

	private final ObjectProvider<Impersonator> impersonator;

	public RequestSessionContext(CookieSessions cookies, SessionResolver resolver,
			SessionAuthenticationFactory authentications, ObjectProvider<Impersonator> impersonator) {
		this.cookies = cookies;
		this.resolver = resolver;
		this.authentications = authentications;
		this.impersonator = impersonator;
	}

	/**
	 * Falls back to the security context, which a thread may have without a request, as
	 * when it streams a body.
	 */
	static RequestSession find(@Nullable HttpServletRequest request) {
		return Optional.ofNullable(request)
			.flatMap(RequestSession::of)
			.orElseGet(() -> (SecurityContextHolder.getContext()
				.getAuthentication() instanceof SessionAuthentication found)
						? RequestSession.valid(found.session(), false) : RequestSession.ABSENT);
	}

	static VerifiedSession<?> require(RequestSession found, Class<?> type) {
		VerifiedSession<?> session = found.sessionOrThrow().orElseThrow(NoSessionException::new);
		if (!type.isInstance(session.properties())) {
			throw new WrongSessionException(
					"This request requires a " + type.getSimpleName() + " session, not '" + session.type() + "'");
		}
		return session;
	}

	private static RequestSession find() {
		return find((RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes servlet)
				? servlet.getRequest() : null);
	}

	@Override
	public String type() {
		return session().map(Session::type).orElse(PUBLIC);
	}

	@Override
	public Optional<Session<?>> session() {
		return Optional.ofNullable(find().session());
	}

	@Override
	public <T> Optional<T> get(Class<T> type) {
		return session().map(Session::properties).filter(type::isInstance).map(type::cast);
	}

	@Override
	public <T> T require(Class<T> type) {
		return type.cast(require(find(), type).properties());
	}

	@Override
	public void requireScope(String scope) {
		if (require(find(), Object.class).scopes().contains(scope)) {
			return;
		}
		if (RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes servlet) {
			BearerChallenge.of(servlet.getRequest()).ifPresent((answer) -> answer.requireScopes(List.of(scope)));
		}
		throw new WrongSessionException("This request requires the scope " + scope);
	}

	@Override
	public void replace(Object record) {
		change((request, response) -> {
			ImpersonationDeniedException.throwIfImpersonating("SessionContext.replace");
			VerifiedSession<?> old = find(request).session();
			RequestSession replaced = this.cookies.replace(record, request, response)
				.orElseThrow(() -> new WrongSessionException(
						"The session cannot be replaced, because it has expired, was revoked, or belongs to an OAuth client"));
			VerifiedSession<?> replacement = replaced.session();
			if (replacement != null) {
				HttpSessionBinding.of(request).replaced(old, replacement, request, response);
			}
			return replaced;
		});
	}

	@Override
	public void signOut() {
		change((request, response) -> {
			this.cookies.signOut(request, response);
			HttpSessionBinding.of(request).signedOut(request, response);
			return RequestSession.ABSENT;
		});
	}

	@Override
	public void impersonate(Object record, String reason) {
		startImpersonation(record, null, reason);
	}

	@Override
	public void impersonate(Object record, String subject, String reason) {
		Assert.hasText(subject, "The subject must not be blank");
		startImpersonation(record, subject, reason);
	}

	private void startImpersonation(Object record, @Nullable String subject, String reason) {
		Impersonator found = impersonator();
		change((request, response) -> {
			require(find(request), Object.class);
			return found.start(record, subject, reason, null, request, response);
		});
	}

	@Override
	public void stopImpersonating() {
		change(impersonator()::stop);
	}

	private Impersonator impersonator() {
		return this.impersonator.getIfAvailable(() -> {
			throw new UnsupportedOperationException("Impersonation is not available while auth.client.issuer is set, "
					+ "because this application does not issue its own sessions");
		});
	}

	private void change(BiFunction<HttpServletRequest, HttpServletResponse, RequestSession> change) {
		ServletRequestAttributes servlet = (ServletRequestAttributes) RequestContextHolder.currentRequestAttributes();
		HttpServletRequest request = servlet.getRequest();
		HttpServletResponse response = servlet.getResponse();
		Assert.state(response != null && !response.isCommitted(),
				"The session cannot change once the response is committed");
		RequestSession before = this.resolver.resolveForChange(request, response);
		if (before.status() == RequestSession.Status.CROSS_SITE) {
			throw new NoSessionException();
		}
		before.sessionOrThrow();
		VerifiedSession<?> session = change.apply(request, response).saveTo(request).session();
		// Applies to the rest of this request, views included. A session outside its
		// type's paths was not in the security context, and must not be put there now.
		if (SecurityContextHolder.getContext().getAuthentication() instanceof SessionAuthentication) {
			SecurityContext context = SecurityContextHolder.createEmptyContext();
			context.setAuthentication((session != null) ? this.authentications.create(session) : null);
			SecurityContextHolder.setContext(context);
		}
	}

	static final class NoSessionException extends InsufficientAuthenticationException {

		NoSessionException() {
			super("Authentication is required");
		}

	}

	static final class WrongSessionException extends AccessDeniedException {

		WrongSessionException(String message) {
			super(message);
		}

	}

}
