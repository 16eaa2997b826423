package dev.authstarter.signin.internal;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;

/**
 * A provider's last word.
 *
 * @param beforeIssue sees the session that the handler chose, before it is stored
 * @param stillValid asked once the session is stored; if not, the session is revoked
 * again
 */
public record Finish(Identity identity, Consumer<SessionRow> beforeIssue,
		BooleanSupplier stillValid) implements Outcome {

	public Finish(Identity identity) {
		this(identity, (row) -> {
		}, () -> true);
	}

}
