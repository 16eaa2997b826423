package dev.authstarter.web.internal.account;

import java.time.Duration;
import java.util.Map;
import java.util.function.Function;

import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.Reply;
import org.jspecify.annotations.Nullable;

/**
 * Something that can be posted to the account page.
 *
 * @param name the value of the form field {@code action}
 * @param prompt the action whose {@link AccountSection#prompt} page leads to this one, if
 * any
 * @param successText the message key of the notice that follows it, if any
 * @param reason the end of the key {@code auth.reauthenticate.reason.<reason>}
 * @param hasForm whether the prompt is a form, which is shown again after any error
 * @param handler throws {@code SignInException} to refuse
 */
public record AccountAction(String name, Kind kind, @Nullable String prompt, @Nullable String successText,
		String reason, boolean hasForm, Function<AccountRequest, Result> handler) {

	public AccountAction(String name, Kind kind, @Nullable String prompt, @Nullable String successText,
			Function<AccountRequest, Result> handler) {
		this(name, kind, prompt, successText, (kind == Kind.REVOKE_SESSIONS) ? "sessions" : "factors", false, handler);
	}

	/**
	 * An action with a page of its own, which {@link AccountSection#prompt} and
	 * {@link AccountSection#pageFor} supply under the action's name.
	 */
	public static AccountAction form(String name, Kind kind, String reason, @Nullable String successText,
			Function<AccountRequest, Result> handler) {
		return new AccountAction(name, kind, name, successText, reason, true, handler);
	}

	/** An action that browsers confirm on a page first. */
	public static AccountAction confirmed(String name, Kind kind, String successText,
			Function<AccountRequest, Result> handler) {
		return new AccountAction(name, kind, name, successText, handler);
	}

	public boolean changesCredentials() {
		return this.kind != Kind.REVOKE_SESSIONS;
	}

	public enum Kind {

		/** Needs a recent sign-in. */
		REVOKE_SESSIONS,

		/** Also needs a stable subject, and MFA if the account has it. */
		CHANGE_CREDENTIALS,

		/** A change of credentials that rotates this session and revokes the others. */
		ROTATE_SESSION

	}

	/**
	 * The outcome of an action.
	 *
	 * @param session the caller's session, which the action may have rotated
	 * @param values the JSON response; if empty, the account itself is the response
	 * @param reply replaces the usual response, as for a download or after the session
	 * has ended
	 */
	public record Result(SessionRow session, Map<String, Object> values, @Nullable Reply reply) {

		/** How long a browser can open the page that shows a result. */
		public static final Duration LIFETIME = Duration.ofMinutes(10);

		public Result(SessionRow session, Map<String, Object> values) {
			this(session, values, null);
		}

		@Override
		public String toString() {
			return "Result[hidden]";
		}

	}

}
