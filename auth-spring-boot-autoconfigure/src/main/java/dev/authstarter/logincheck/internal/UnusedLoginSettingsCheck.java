package dev.authstarter.logincheck.internal;

import java.util.List;

import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.logincheck.LoginMechanism;
import dev.authstarter.web.internal.security.SessionFilter;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.security.web.session.ConcurrentSessionFilter;

/**
 * Reports what only works with one of Spring Security's own logins, in a chain that
 * accepts the starter's sessions.
 */
record UnusedLoginSettingsCheck(List<InspectedChain> chains) {

	private static final Log logger = LogFactory.getLog(UnusedLoginSettingsCheck.class);

	private static final String LIMIT_SESSIONS = "To limit a user's sessions, call Sessions.list and Sessions.revoke "
			+ "in a listener for SignedInEvent.";

	void run() {
		this.chains.stream().filter((chain) -> chain.has(SessionFilter.class)).forEach((chain) -> {
			checkRememberMe(chain);
			checkMaximumSessions(chain);
		});
	}

	private void checkRememberMe(InspectedChain chain) {
		boolean reads = chain.undeclaredLogins().anyMatch((login) -> login.mechanism() == LoginMechanism.REMEMBER_ME);
		boolean sets = this.chains.stream()
			.flatMap(InspectedChain::ownLogins)
			.anyMatch(LoginFilter::setsRememberMeCookie);
		Settings.require(!reads || sets,
				("The bean '%s' has rememberMe, but no login page sets its cookie. Earlier cookies would still "
						+ "let users in, with no session that can be revoked.")
					.formatted(chain.beanName()),
				"Remove rememberMe: a session outlives the browser, for auth.session.ttl. To turn earlier cookies into "
						+ "sessions, give it SignIns.successHandler() as its success handler. If your own code sets "
						+ "the cookie, annotate the @Bean method with @AllowMfaBypass(LoginMechanism.REMEMBER_ME).");
	}

	private static void checkMaximumSessions(InspectedChain chain) {
		if (chain.has(ConcurrentSessionFilter.class)) {
			String problem = "The bean '%s' has maximumSessions, which does not count the auth starter's sessions."
				.formatted(chain.beanName());
			Settings.require(chain.ownLogins().findAny().isPresent(), problem, "Remove it. " + LIMIT_SESSIONS);
			logger.warn(problem + " It limits only the chain's other logins. " + LIMIT_SESSIONS);
		}
	}

}
