package dev.authstarter.autoconfigure.internal.check;

import java.util.List;

/**
 * A bean that finds decisions missing from the settings. The problems of all such beans
 * stop start-up in one message, so that nobody has to redeploy once for each.
 * <p>
 * Checks run before the store is opened and the other beans are made. A check must
 * therefore depend only on the settings, {@link Deployment}, the environment and bean
 * definitions, and its {@code @Bean} method should be static.
 */
@FunctionalInterface
public interface StartupCheck {

	/** Called on every machine. Empty if nothing is wrong. */
	List<StartupProblem> problems();

}
