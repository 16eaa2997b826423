package dev.authstarter.signin.internal.handler;

import java.util.Optional;

import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;

/** Signs a user in to the application itself by single sign-on. */
public interface SilentSignIn {

	/** Empty if the visitor must sign in. */
	Optional<Reply> attempt(RouteRequest routeRequest);

}
