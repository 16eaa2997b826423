package dev.authstarter.test;

import java.util.Objects;

import dev.authstarter.session.internal.SessionAuthentication;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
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
 * Use this to send a MockMvc request as a signed-in user:
 *
 * <pre>
 * mvc.perform(get("/api/me").with(AuthRequests.session(new User("u1", "ada@example.com"))));
 * </pre>
 *
 * The request carries a real token and passes the same checks as in production. In the
 * client role, which cannot issue tokens, it is given the session directly.
 */
public final class AuthRequests {

	private AuthRequests() {
	}

	/**
	 * Adds a session cookie for the record. The session counts as neither recently
	 * authenticated nor multi-factor.
	 */
	public static RequestPostProcessor session(Object record) {
		return cookie(record, null);
	}

	/**
	 * Adds a session cookie for the record, with the given authentication time and
	 * methods.
	 */
	public static RequestPostProcessor session(Object record, SignedIn signedIn) {
		return cookie(record, signedIn);
	}

	private static RequestPostProcessor cookie(Object record, @Nullable SignedIn signedIn) {
		return (request) -> {
			ApplicationContext context = contextOf(request);
			if (isStandalone(context)) {
				return standalone(record, signedIn, false, context, request);
			}
			LocalCookieSessions cookies = context.getBeanProvider(LocalCookieSessions.class).getIfAvailable();
			if (cookies == null) {
				return given(record, signedIn, context, request);
			}
			Cookie cookie = new Cookie(cookies.cookie().name(),
					TestSessions.token(record, signedIn, SessionRow.Delivery.COOKIE, context));
			Cookie[] others = Objects.requireNonNullElse(request.getCookies(), new Cookie[0]);
			request.setCookies(ObjectUtils.addObjectToArray(others, cookie, 0));
			return request;
		};
	}

	/**
	 * Adds a bearer header for the record. The session counts as neither recently
	 * authenticated nor multi-factor.
	 */
	public static RequestPostProcessor bearer(Object record) {
		return header(record, null);
	}

	/**
	 * Adds a bearer header for the record, with the given authentication time and
	 * methods.
	 */
	public static RequestPostProcessor bearer(Object record, SignedIn signedIn) {
		return header(record, signedIn);
	}

	private static RequestPostProcessor header(Object record, @Nullable SignedIn signedIn) {
		return (request) -> {
			ApplicationContext context = contextOf(request);
			if (isStandalone(context)) {
				return standalone(record, signedIn, true, context, request);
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

	private static boolean isStandalone(ApplicationContext context) {
		return context.getBeanProvider(SessionCodec.class).getIfAvailable() == null;
	}

	/** A standalone MockMvc has neither the filter nor the resolver. */
	private static MockHttpServletRequest standalone(Object record, @Nullable SignedIn signedIn, boolean bearer,
			ApplicationContext context, MockHttpServletRequest request) {
		AuthSessionArgumentResolver.installIn(context);
		RequestSession.valid(TestSessions.create(record, signedIn, context), bearer).saveTo(request);
		return request;
	}

	private static MockHttpServletRequest given(Object record, @Nullable SignedIn signedIn, ApplicationContext context,
			MockHttpServletRequest request) {
		SessionAuthentication authentication = new SessionAuthentication(
				TestSessions.create(record, signedIn, context));
		return SecurityMockMvcRequestPostProcessors.authentication(authentication).postProcessRequest(request);
	}

	private static ApplicationContext contextOf(MockHttpServletRequest request) {
		return WebApplicationContextUtils.getRequiredWebApplicationContext(request.getServletContext());
	}

}
