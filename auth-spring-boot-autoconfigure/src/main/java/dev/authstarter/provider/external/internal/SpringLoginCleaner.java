package dev.authstarter.provider.external.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.session.internal.SessionAuthentication;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.http.HttpHeaders;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.core.session.SessionRegistry;
import org.springframework.security.web.authentication.RememberMeServices;
import org.springframework.security.web.authentication.logout.LogoutHandler;
import org.springframework.security.web.context.HttpSessionSecurityContextRepository;
import org.springframework.security.web.context.RequestAttributeSecurityContextRepository;
import org.springframework.security.web.context.SecurityContextRepository;
import org.springframework.web.util.WebUtils;

/**
 * Undoes what Spring Security does before it calls a success handler. Anything that is
 * left would authenticate a browser whose sign-in is rejected or still waits for MFA.
 */
record SpringLoginCleaner(SecurityContextHolderStrategy contexts) {

	private static final String CSRF_COOKIE = "XSRF-TOKEN";

	/**
	 * The request's authentication, if it is neither anonymous nor one of the starter's.
	 */
	Optional<Authentication> currentLogin() {
		return Optional.ofNullable(this.contexts.getContext().getAuthentication())
			.filter((current) -> !(current instanceof SessionAuthentication)
					&& new AuthenticationTrustResolverImpl().isAuthenticated(current));
	}

	/** Tries every part, and then throws the first failure. */
	void clear(Authentication login, SecurityChainFields chain, HttpServletRequest request,
			HttpServletResponse response) {
		// A repository in memory holds this very object.
		this.contexts.getContext().setAuthentication(null);
		this.contexts.clearContext();
		boolean hadCookie = dropCookies(request, response);
		List<Runnable> parts = new ArrayList<>();
		Stream
			.concat(Stream.of(new HttpSessionSecurityContextRepository(),
					new RequestAttributeSecurityContextRepository()),
					chain.find("securityContextRepository", SecurityContextRepository.class))
			.forEach((repository) -> parts
				.add(() -> repository.saveContext(this.contexts.createEmptyContext(), request, response)));
		chain.find("rememberMeServices", RememberMeServices.class).forEach((services) -> {
			parts.add(() -> services.loginFail(request, response));
			if (hadCookie && services instanceof LogoutHandler tokens) {
				parts.add(() -> tokens.logout(request, response, login));
			}
		});
		// With maximumSessions, the HttpSession would keep one of the user's places.
		Optional.ofNullable(WebUtils.getSessionId(request))
			.ifPresent((id) -> chain.find("sessionRegistry", SessionRegistry.class)
				.forEach((registry) -> parts.add(() -> registry.removeSessionInformation(id))));
		runAll(parts);
	}

	/**
	 * Expiring a cookie is not enough, since its value would still be in the response.
	 * Custom remember-me services and repositories can use any name, so only cookies that
	 * are known to be harmless stay.
	 * @return whether any was dropped
	 */
	private static boolean dropCookies(HttpServletRequest request, HttpServletResponse response) {
		List<String> headers = List.copyOf(response.getHeaders(HttpHeaders.SET_COOKIE));
		List<String> kept = headers.stream().filter((header) -> isHarmless(header, request)).toList();
		if (kept.size() == headers.size()) {
			return false;
		}
		// Null removes the header, since Servlet 6.1.
		response.setHeader(HttpHeaders.SET_COOKIE, null);
		kept.forEach((header) -> response.addHeader(HttpHeaders.SET_COOKIE, header));
		return true;
	}

	private static boolean isHarmless(String header, HttpServletRequest request) {
		String[] cookie = header.split(";", 2)[0].split("=", 2);
		String sessionCookie = request.getServletContext().getSessionCookieConfig().getName();
		return cookie.length < 2 || cookie[1].isEmpty() || cookie[0].equals(CSRF_COOKIE)
				|| cookie[0].equals(Objects.requireNonNullElse(sessionCookie, "JSESSIONID"));
	}

	private static void runAll(List<Runnable> parts) {
		List<RuntimeException> failures = new ArrayList<>();
		for (Runnable part : parts) {
			try {
				part.run();
			}
			catch (RuntimeException ex) {
				failures.add(ex);
			}
		}
		if (!failures.isEmpty()) {
			throw new IllegalStateException("Spring Security's login could not be cleared", failures.get(0));
		}
	}

}
