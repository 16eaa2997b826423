package dev.authstarter.autoconfigure.internal.settings;

import java.time.Duration;
import java.util.Set;

import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings under {@code auth.account}.
 *
 * @param maxAge Maximum age of a sign-in for an action on the account page or adding a
 * sign-in method without re-authentication.
 * @param actions Actions that the account page offers: change-password, change-email,
 * export and delete. Any of them turns the page on.
 */
public record AccountProperties(@DefaultValue("10m") Duration maxAge, @DefaultValue Set<Action> actions) {

	/** What users can do to their own account. */
	public enum Action {

		CHANGE_PASSWORD, CHANGE_EMAIL, EXPORT, DELETE

	}

}
