package dev.authstarter.signin.internal.completion;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

import dev.authstarter.internal.Events;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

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

	void passwordSet(Map<String, String> changes, Supplier<Identity> identity, @Nullable SessionRow draft) {
		boolean reset = changes.containsKey(AuthenticationResult.RESET);
		if (reset || changes.containsKey(AuthenticationResult.REGISTERED)) {
			call((listener) -> listener.onPasswordSet(reset, identity.get(), draft));
		}
	}

	void signedIn(PendingSignInState pending, SessionRow row, ActiveFlow flow) {
		call((listener) -> listener.onSignedIn(pending, row, flow));
	}

	void replaced(PendingSignInState pending, SessionRow row) {
		call((listener) -> listener.onReplaced(pending, row));
	}

	public void failed(String provider, String error, @Nullable String clientId, HttpServletRequest request) {
		call((listener) -> listener.onFailure(provider, error, clientId, request));
	}

	private void call(Consumer<SignInListener> callback) {
		this.listeners.get().forEach((listener) -> Events.invokeSafely(() -> callback.accept(listener)));
	}

}
