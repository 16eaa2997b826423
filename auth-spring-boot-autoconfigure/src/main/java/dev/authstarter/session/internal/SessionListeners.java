package dev.authstarter.session.internal;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

import dev.authstarter.internal.Events;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.function.SingletonSupplier;

/** Calls every {@link SessionListener}. One that throws does not affect the request. */
public final class SessionListeners {

	private static final String SKIPPED = SessionListeners.class.getName() + ".skipped";

	private final Supplier<List<SessionListener>> listeners;

	public SessionListeners(ObjectProvider<SessionListener> listeners) {
		this.listeners = SingletonSupplier.of(() -> listeners.orderedStream().toList());
	}

	/**
	 * Keeps {@code LogoutSuccessEvent} from being published beside a
	 * {@code LogoutFilter}'s.
	 */
	public static void skipSignOut(HttpServletRequest request) {
		request.setAttribute(SKIPPED, true);
	}

	public static boolean isSignOutSkipped(HttpServletRequest request) {
		return request.getAttribute(SKIPPED) != null;
	}

	public void clientSignedIn(VerifiedSession<?> session, HttpServletRequest request) {
		call((listener) -> listener.onClientSignIn(session, request));
	}

	public void clientSignInFailed(String error) {
		call((listener) -> listener.onClientSignInFailure(error));
	}

	public void replaced(SessionRow row) {
		call((listener) -> listener.onReplaced(row));
	}

	public void apiKeyCreated(SessionRow row) {
		call((listener) -> listener.onApiKeyCreated(row));
	}

	public void signedOut(VerifiedSession<?> session, HttpServletRequest request) {
		call((listener) -> listener.onSignOut(session, request));
	}

	private void call(Consumer<SessionListener> callback) {
		this.listeners.get().forEach((listener) -> Events.invokeSafely(() -> callback.accept(listener)));
	}

}
