package dev.authstarter.autoconfigure.internal.check;

import java.util.List;

/**
 * A bean that finds missing or unsafe settings. The problems of all such beans are
 * reported in one message, so that nobody has to redeploy once for each.
 * <p>
 * Checks run before the store is opened and other beans are created. A check must
 * therefore depend only on the settings, {@link Deployment}, the environment and bean
 * definitions, and its {@code @Bean} method should be static.
 */
@FunctionalInterface
public interface StartupCheck {

	/** Called in development as well as in production. Empty if nothing is wrong. */
	List<StartupProblem> problems();

}
