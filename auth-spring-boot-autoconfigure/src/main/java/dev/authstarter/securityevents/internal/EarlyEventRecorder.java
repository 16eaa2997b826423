package dev.authstarter.securityevents.internal;

import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.internal.ProviderCall;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.context.ApplicationListener;
import org.springframework.core.Ordered;
import org.springframework.security.authentication.event.AbstractAuthenticationEvent;
import org.springframework.security.authentication.event.AbstractAuthenticationFailureEvent;
import org.springframework.security.core.Authentication;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * Notes on the request the events that {@link EarlyEventPostProcessor} could not hold
 * back, so that they are not published a second time.
 */
final class EarlyEventRecorder implements ApplicationListener<AbstractAuthenticationEvent>, Ordered {

	/** A request attribute, followed by the name of the event's class. */
	private static final String SEEN = EarlyEventRecorder.class.getName() + " ";

	/** A request may also have authenticated somebody else, such as a gateway. */
	static boolean saw(Class<? extends AbstractAuthenticationEvent> type, SignIn signIn) {
		Identity identity = signIn.identity();
		return signIn.request().getAttribute(SEEN + type.getName()) instanceof Authentication seen
				&& Stream.of(Optional.of(identity.subject()), identity.name(), identity.email())
					.flatMap(Optional::stream)
					.anyMatch((name) -> name.equalsIgnoreCase(seen.getName()));
	}

	static boolean sawFailure(HttpServletRequest request) {
		return request.getAttribute(SEEN + AbstractAuthenticationFailureEvent.class.getName()) != null;
	}

	@Override
	public void onApplicationEvent(AbstractAuthenticationEvent event) {
		Optional<HttpServletRequest> inProvider = ProviderCall.current().map(ProviderCall::request);
		if (event instanceof AbstractAuthenticationFailureEvent) {
			inProvider.ifPresent(
					(request) -> request.setAttribute(SEEN + AbstractAuthenticationFailureEvent.class.getName(), true));
		}
		else {
			inProvider.or(EarlyEventRecorder::currentRequest)
				.ifPresent((request) -> request.setAttribute(SEEN + event.getClass().getName(),
						event.getAuthentication()));
		}
	}

	private static Optional<HttpServletRequest> currentRequest() {
		return (RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes servlet)
				? Optional.of(servlet.getRequest()) : Optional.empty();
	}

	@Override
	public boolean supportsAsyncExecution() {
		return false;
	}

	/** Before any listener that might throw. */
	@Override
	public int getOrder() {
		return Ordered.HIGHEST_PRECEDENCE;
	}

}
