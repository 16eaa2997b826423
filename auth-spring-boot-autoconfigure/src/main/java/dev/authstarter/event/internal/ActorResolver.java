package dev.authstarter.event.internal;

import java.util.Optional;

import dev.authstarter.event.AuthEvent;
import jakarta.servlet.http.HttpServletRequest;

/**
 * A bean that names the actor of an event for which none was given.
 */
public interface ActorResolver {

	Optional<String> resolve(AuthEvent event, HttpServletRequest request);

}
