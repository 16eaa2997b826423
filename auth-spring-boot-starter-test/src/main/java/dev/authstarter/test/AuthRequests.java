package dev.authstarter.test;

import java.util.Objects;

import dev.authstarter.session.AllowImpersonation;
import dev.authstarter.session.SessionContext;
import dev.authstarter.session.internal.SessionAuthentication;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.web.internal.mvc.AuthSessionArgumentResolver;
import jakarta.servlet.http.Cookie;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpHeaders;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors;
import org.springframework.test.web.servlet.request.RequestPostProcessor;
import org.springframework.util.ObjectUtils;
import org.springframework.web.context.support.WebApplicationContextUtils;

/**
 * MockMvc request post-processors that send a request as a signed-in user.
 *
 * <pre class="code">
 * &#64;Test
 * void apiKeyReachesTheApiAndNothingElse() {
 *     RequestPostProcessor key = AuthRequests.bearer(new ApiKey("a1", "backup"));
 *     assertThat(this.mvc.get().uri("/api/me").with(key)).hasStatusOk();
 *     assertThat(this.mvc.post().uri("/settings/keys").param("label", "more").with(key)).hasStatus(403);
 * }
 * </pre>
 * <p>
 * The request carries a real token and passes the same checks as in production. An
 * application that cannot issue tokens (with {@code auth.client.issuer}, or in a
 * standalone {@code MockMvc}) is given the session directly.
 */
public final class AuthRequests {

	private AuthRequests() {
	}

	/**
	 * Adds a session cookie for the session record. The session counts as neither a
	 * recent sign-in nor MFA, so {@code @StepUp} rejects it.
	 */
	public static RequestPostProcessor session(Object record) {
		return cookie(record, null);
	}

	/**
	 * Adds a session cookie for the session record, with the given authentication time
	 * and methods.
	 */
	public static RequestPostProcessor session(Object record, SignedIn signedIn) {
		return cookie(record, signedIn);
	}

	private static RequestPostProcessor cookie(Object record, @Nullable SignedIn signedIn) {
		return (request) -> {
			ApplicationContext context = contextOf(request);
			if (isStandalone(context)) {
				return standalone(TestSessions.create(record, signedIn, context), false, context, request);
			}
			LocalCookieSessions cookies = context.getBeanProvider(LocalCookieSessions.class).getIfAvailable();
			if (cookies == null) {
				return given(TestSessions.create(record, signedIn, context), request);
			}
			Cookie cookie = new Cookie(cookies.cookie().name(),
					TestSessions.token(record, signedIn, SessionRow.Delivery.COOKIE, context));
			Cookie[] others = Objects.requireNonNullElse(request.getCookies(), new Cookie[0]);
			request.setCookies(ObjectUtils.addObjectToArray(others, cookie, 0));
			return request;
		};
	}

	/**
	 * Adds an {@code Authorization: Bearer} header for the session record. The session
	 * counts as neither a recent sign-in nor MFA, so {@code @StepUp} rejects it.
	 */
	public static RequestPostProcessor bearer(Object record) {
		return header(record, null);
	}

	/**
	 * Adds an {@code Authorization: Bearer} header for the session record, with the given
	 * authentication time and methods.
	 */
	public static RequestPostProcessor bearer(Object record, SignedIn signedIn) {
		return header(record, signedIn);
	}

	private static RequestPostProcessor header(Object record, @Nullable SignedIn signedIn) {
		return (request) -> {
			ApplicationContext context = contextOf(request);
			if (isStandalone(context)) {
				return standalone(TestSessions.create(record, signedIn, context), true, context, request);
			}
			if (context.getBeanProvider(SessionIssuer.class).getIfAvailable() == null) {
				RequestSession.valid(TestSessions.create(record, signedIn, context), true).saveTo(request);
			}
			else {
				request.addHeader(HttpHeaders.AUTHORIZATION,
						"Bearer " + TestSessions.token(record, signedIn, SessionRow.Delivery.TOKEN, context));
			}
			return request;
		};
	}

	/**
	 * Sends the request in an {@linkplain SessionContext#impersonate impersonation}, to
	 * test what {@link AllowImpersonation} permits.
	 *
	 * <pre class="code">
	 * RequestPostProcessor staff = AuthRequests.impersonation(customer, "staff-7");
	 * assertThat(this.mvc.post().uri("/orders/search").with(staff)).hasStatusOk();
	 * assertThat(this.mvc.post().uri("/orders").with(staff)).hasStatus(403);
	 * </pre>
	 * <p>
	 * The request is given the session directly, so neither it nor the actor's own is
	 * stored. A standalone {@code MockMvc} does not make it read-only.
	 * @param record the session record of the user who is impersonated
	 * @param actor the subject of the user who is impersonating them
	 */
	public static RequestPostProcessor impersonation(Object record, String actor) {
		return (request) -> {
			ApplicationContext context = contextOf(request);
			VerifiedSession<?> session = TestSessions.impersonation(record, actor, context);
			return isStandalone(context) ? standalone(session, false, context, request) : given(session, request);
		};
	}

	private static boolean isStandalone(ApplicationContext context) {
		return context.getBeanProvider(SessionCodec.class).getIfAvailable() == null;
	}

	/** A standalone MockMvc has neither the filter nor the resolver. */
	private static MockHttpServletRequest standalone(VerifiedSession<?> session, boolean bearer,
			ApplicationContext context, MockHttpServletRequest request) {
		AuthSessionArgumentResolver.installIn(context);
		RequestSession.valid(session, bearer).saveTo(request);
		return request;
	}

	private static MockHttpServletRequest given(VerifiedSession<?> session, MockHttpServletRequest request) {
		return SecurityMockMvcRequestPostProcessors.authentication(new SessionAuthentication(session))
			.postProcessRequest(request);
	}

	private static ApplicationContext contextOf(MockHttpServletRequest request) {
		return WebApplicationContextUtils.getRequiredWebApplicationContext(request.getServletContext());
	}

}
