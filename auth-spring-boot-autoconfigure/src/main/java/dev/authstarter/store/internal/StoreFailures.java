package dev.authstarter.store.internal;

import dev.authstarter.store.StoreUnavailableException;

import org.springframework.core.NestedExceptionUtils;
import org.springframework.util.StringUtils;

/** Turns a driver's exception into a message that is safe to log. */
public final class StoreFailures {

	private StoreFailures() {
	}

	public static StoreUnavailableException unavailable(String what, Exception failure) {
		return new StoreUnavailableException(what + " failed: " + describe(failure), failure);
	}

	/** Only the first line, since a database may quote the row in the next ones. */
	public static String describe(Exception failure) {
		String text = NestedExceptionUtils.getMostSpecificCause(failure).toString();
		return StringUtils.trimTrailingCharacter(text.lines().findFirst().orElse(""), '.');
	}

}
