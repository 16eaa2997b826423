package dev.authstarter.signin.internal.completion;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

import dev.authstarter.internal.Events;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.SignIn;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.function.SingletonSupplier;

/**
 * Calls every {@link SignInListener}. One that throws cannot change the outcome that it
 * is told of.
 */
public final class SignInListeners {

	private final Supplier<List<SignInListener>> listeners;

	public SignInListeners(ObjectProvider<SignInListener> listeners) {
		this.listeners = SingletonSupplier.of(() -> listeners.orderedStream().toList());
	}

	PendingSignInState beforeSteps(SignIn signIn, PendingSignInState initial) {
		PendingSignInState pending = initial;
		for (SignInListener listener : this.listeners.get()) {
			pending = listener.beforeSteps(signIn, pending);
		}
		return pending;
	}

	void signedIn(PendingSignInState pending, SessionRow row, HttpServletRequest request) {
		call((listener) -> listener.onSignedIn(pending, row, request));
	}

	public void failed(String error, HttpServletRequest request) {
		call((listener) -> listener.onFailure(error, request));
	}

	private void call(Consumer<SignInListener> callback) {
		this.listeners.get().forEach((listener) -> Events.invokeSafely(() -> callback.accept(listener)));
	}

}
