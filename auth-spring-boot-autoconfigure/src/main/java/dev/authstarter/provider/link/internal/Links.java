package dev.authstarter.provider.link.internal;

import java.time.Duration;
import java.util.Optional;

/** Ties the token in a link to the flow that asked for it. */
public interface Links {

	String issue(String savedFlow, Duration ttl);

	/** The saved flow of a live link. Looking does not spend it. */
	Optional<String> find(String token);

	/** True for the one caller that may sign in with it. */
	boolean spend(String token);

}
