package dev.authstarter.logincheck.internal;

import java.io.IOException;
import java.util.function.Supplier;

import dev.authstarter.session.internal.SessionAuthentication;
import dev.authstarter.web.internal.httpsession.SavedLogins;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.core.Ordered;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.authentication.switchuser.SwitchUserGrantedAuthority;

/**
 * Drops a login that the application's own code has saved in the {@code HttpSession},
 * before any chain can read it. It cannot be refused when it is saved, because a login
 * that continues to MFA also saves it first.
 *
 * @param enforced whether MFA is on, and no declared login may have saved the context
 */
record SavedContextFilter(Supplier<Boolean> enforced, int order) implements Filter, Ordered {

	private static final Log logger = LogFactory.getLog(SavedContextFilter.class);

	@Override
	public int getOrder() {
		return this.order;
	}

	@Override
	public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
			throws IOException, ServletException {
		if (request instanceof HttpServletRequest http && this.enforced.get()
				&& SavedLogins.removeIf(http, SavedContextFilter::isBypass)) {
			logger.error("A SecurityContext in the HttpSession was dropped, because it would let a user in without "
					+ "MFA. Call SignIns.complete instead of saving it, or annotate a SecurityFilterChain bean "
					+ "with @AllowMfaBypass(LoginMechanism.SAVED_CONTEXT)");
		}
		chain.doFilter(request, response);
	}

	/** A switched user lasts only as long as the session of the actor, who passed MFA. */
	private static boolean isBypass(Authentication saved) {
		return !(saved instanceof SessionAuthentication) && !new AuthenticationTrustResolverImpl().isAnonymous(saved)
				&& saved.getAuthorities().stream().noneMatch(SwitchUserGrantedAuthority.class::isInstance);
	}

}
