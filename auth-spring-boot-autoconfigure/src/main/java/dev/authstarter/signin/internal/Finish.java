package dev.authstarter.signin.internal;

import java.util.function.Consumer;

import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;

/**
 * A provider's last word.
 *
 * @param beforeIssue sees the session that the handler chose, before it is stored
 */
public record Finish(Identity identity, Consumer<SessionRow> beforeIssue) implements Outcome {
}
