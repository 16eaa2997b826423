package dev.authstarter.signin.internal.handler;

import java.util.Optional;

import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;

/** Lets single sign-on spare somebody the application's own sign-in. */
public interface SilentSignIn {

	/** Empty if the visitor must sign in. */
	Optional<Reply> attempt(RouteRequest routeRequest);

}
