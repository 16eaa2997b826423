package dev.authstarter.securityevents.internal;

import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;

import dev.authstarter.internal.Events;
import dev.authstarter.provider.springsecurity.UserDetailsSession;
import dev.authstarter.session.internal.PrincipalUnavailableException;
import dev.authstarter.session.internal.SessionAuthenticationFactory;
import dev.authstarter.session.internal.VerifiedSession;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.context.ApplicationContext;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.authentication.AuthenticationEventPublisher;
import org.springframework.security.authentication.DefaultAuthenticationEventPublisher;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.authentication.event.InteractiveAuthenticationSuccessEvent;
import org.springframework.security.authentication.event.LogoutSuccessEvent;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.web.authentication.WebAuthenticationDetails;
import org.springframework.util.function.SingletonSupplier;

/**
 * Builds and publishes Spring Security's events. A listener's exception is only logged.
 */
final class SecurityEventPublisher {

	/** Enough for any user name or email address that can sign in. */
	private static final int MAX_NAME_LENGTH = 256;

	private static final int MAX_CAUSES = 20;

	private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");

	private final ApplicationContext context;

	private final SessionAuthenticationFactory authentications;

	private final Supplier<AuthenticationEventPublisher> publisher;

	SecurityEventPublisher(ApplicationContext context, SessionAuthenticationFactory authentications) {
		this.context = context;
		this.authentications = authentications;
		this.publisher = SingletonSupplier.of(() -> context.getBeanProvider(AuthenticationEventPublisher.class)
			.getIfUnique(() -> new DefaultAuthenticationEventPublisher(context)));
	}

	/**
	 * The name that the session's {@code Authentication} has, without loading its user.
	 */
	static String nameOf(VerifiedSession<?> session) {
		return (session.properties() instanceof UserDetailsSession user) ? user.username() : session.subject();
	}

	/**
	 * With JPA the user is loaded at once, but an event must not be lost if that fails.
	 */
	Authentication authenticationOf(VerifiedSession<?> session, HttpServletRequest request) {
		AbstractAuthenticationToken authentication;
		try {
			authentication = this.authentications.create(session);
		}
		catch (PrincipalUnavailableException ex) {
			authentication = UsernamePasswordAuthenticationToken.authenticated(nameOf(session), null, List.of());
		}
		authentication.setDetails(new WebAuthenticationDetails(request));
		return authentication;
	}

	void publishSuccess(Authentication authentication) {
		Events.invokeSafely(() -> this.publisher.get().publishAuthenticationSuccess(authentication));
	}

	/** As after a form login, listeners find the user in the security context. */
	void publishInteractiveSuccess(Authentication authentication) {
		SecurityContextHolderStrategy holder = this.context.getBeanProvider(SecurityContextHolderStrategy.class)
			.getIfUnique(SecurityContextHolder::getContextHolderStrategy);
		Supplier<SecurityContext> before = holder.getDeferredContext();
		SecurityContext signedIn = holder.createEmptyContext();
		signedIn.setAuthentication(authentication);
		holder.setContext(signedIn);
		Events.invokeSafely(() -> this.context
			.publishEvent(new InteractiveAuthenticationSuccessEvent(authentication, SecurityEventPublisher.class)));
		holder.setDeferredContext(before);
	}

	/** The principal is a {@code String}, which is empty if the user is unknown. */
	void publishFailure(String name, AuthenticationException failure, HttpServletRequest request) {
		String bounded = name.substring(0, Math.min(name.length(), MAX_NAME_LENGTH));
		UsernamePasswordAuthenticationToken attempt = UsernamePasswordAuthenticationToken
			.unauthenticated(CONTROL.matcher(bounded).replaceAll("?"), null);
		attempt.setDetails(new WebAuthenticationDetails(request));
		// A ProviderManager leaves its token, with the password, in its exceptions.
		Throwable cause = failure;
		for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++) {
			if (cause instanceof AuthenticationException rejection) {
				rejection.setAuthenticationRequest(attempt);
			}
			cause = cause.getCause();
		}
		Events.invokeSafely(() -> this.publisher.get().publishAuthenticationFailure(failure, attempt));
	}

	void publishLogout(Authentication authentication) {
		Events.invokeSafely(() -> this.context.publishEvent(new LogoutSuccessEvent(authentication)));
	}

}
