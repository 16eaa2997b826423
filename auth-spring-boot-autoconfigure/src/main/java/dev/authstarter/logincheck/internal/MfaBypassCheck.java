package dev.authstarter.logincheck.internal;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.internal.SetupException;
import dev.authstarter.logincheck.LoginMechanism;
import jakarta.servlet.ServletException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.web.servletapi.SecurityContextHolderAwareRequestFilter;

/** With MFA on, allows no other login unless the application has declared it. */
record MfaBypassCheck(List<InspectedChain> chains) {

	private static final Log logger = LogFactory.getLog(MfaBypassCheck.class);

	void run() {
		List<InspectedChain> bypassing = this.chains.stream()
			.filter((chain) -> chain.undeclaredLogins().findAny().isPresent())
			.toList();
		if (!bypassing.isEmpty()) {
			throw new SetupException(
					"MFA is on, but these Spring Security logins would let a user in without it:%n%n%s%n"
						.formatted(bypassing.stream().map(MfaBypassCheck::describe).collect(Collectors.joining())),
					fix(bypassing));
		}
		this.chains.stream()
			.filter((chain) -> !chain.allowed().contains(LoginMechanism.SERVLET_LOGIN))
			.forEach(MfaBypassCheck::disableServletLogin);
	}

	private static String describe(InspectedChain chain) {
		return chain.undeclaredLogins()
			.map((login) -> "    %s (%s) in the bean '%s'%n".formatted(login.settingValue(),
					login.filter().getClass().getSimpleName(), chain.beanName()))
			.collect(Collectors.joining());
	}

	private static String fix(List<InspectedChain> bypassing) {
		List<LoginFilter> logins = bypassing.stream().flatMap(InspectedChain::undeclaredLogins).toList();
		String bridgeable = logins.stream()
			.filter(LoginFilter::takesSuccessHandler)
			.map(LoginFilter::settingValue)
			.distinct()
			.collect(Collectors.joining(", "));
		String bridge = bridgeable.isEmpty() ? ""
				: "- For %s: give it SignIns.successHandler() as its success handler, so that it continues to MFA.%n"
					.formatted(bridgeable);
		return ("For each, do one of these:%n%n"
				+ "- Remove it. A provider of type spring-security signs the same users in, with MFA.%n%s"
				+ "- If it is meant to work without MFA, annotate its @Bean method, as in "
				+ "@AllowMfaBypass(LoginMechanism.%s), or add it to this setting:%n%n    %s: [%s]%n")
			.formatted(bridge, logins.get(0).mechanism(), MfaBypassProperties.SETTING,
					bypassing.stream().flatMap(MfaBypassCheck::entries).collect(Collectors.joining(", ")));
	}

	private static Stream<String> entries(InspectedChain chain) {
		return chain.undeclaredLogins().map((login) -> chain.beanName() + "/" + login.settingValue()).distinct();
	}

	/** Every chain offers {@code request.login}, so only a call can be refused. */
	private static void disableServletLogin(InspectedChain chain) {
		String message = ("HttpServletRequest.login would let a user in without MFA. Call SignIns.complete instead, "
				+ "or annotate the bean '%s' with @AllowMfaBypass(LoginMechanism.SERVLET_LOGIN)")
			.formatted(chain.beanName());
		for (SecurityContextHolderAwareRequestFilter filter : chain
			.filtersOf(SecurityContextHolderAwareRequestFilter.class)
			.toList()) {
			filter.setAuthenticationManager((credentials) -> {
				// Callers tend to report the exception as a wrong password.
				logger.error(message);
				throw new AuthenticationServiceException(message);
			});
			try {
				filter.afterPropertiesSet();
			}
			catch (ServletException ex) {
				throw new IllegalStateException(ex);
			}
		}
	}

}
