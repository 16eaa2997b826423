package dev.authstarter.console.internal;

import java.util.Locale;
import java.util.stream.Stream;

import org.springframework.util.StringUtils;

/** What staff can do to an account. */
enum ConsoleAction {

	IMPERSONATE, SIGN_OUT, UNLOCK, RESET_FACTORS, EXPORT, BLOCK, UNBLOCK, DELETE;

	/** The value of the form field {@code action}, and the detail of the audit event. */
	String id() {
		return name().toLowerCase(Locale.ROOT).replace('_', '-');
	}

	String label() {
		return StringUtils.capitalize(id().replace('-', ' '));
	}

	static ConsoleAction of(String id) {
		return Stream.of(values())
			.filter((action) -> action.id().equals(id))
			.findFirst()
			.orElseThrow(() -> ConsoleException.invalid("The form field action is missing or unknown."));
	}

}
