package dev.authstarter.web.internal.account;

import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.core.Ordered;

/**
 * A feature's part of the account page. Declare it as a bean while the feature is on,
 * which also turns the page on. The page checks the session, CSRF, duplicate submits and
 * re-authentication before it runs an action. Where two sections use one name for a field
 * or an action, the later one wins.
 */
public interface AccountSection extends Ordered {

	/**
	 * The template with the fragment {@code overview} and, for actions that need
	 * confirmation, {@code consequences} and {@code submit}.
	 */
	@Nullable String template();

	List<AccountAction> actions();

	/** Fields of the page's JSON, which templates see as {@code account}. */
	default Map<String, ?> json(AccountRequest request) {
		return Map.of();
	}

	default Map<String, ?> model(SessionRow session) {
		return Map.of();
	}

	/** Whether this section lists the session, so that it is not shown as a device. */
	default boolean lists(SessionRow session) {
		return false;
	}

	/**
	 * The values of the page that precedes an action, by default a confirmation. After an
	 * error they travel encrypted in a URL, so they must never include a typed password.
	 */
	default Map<String, Object> prompt(String action, AccountRequest request) {
		return Map.of("confirm", action, "id", request.field("id"));
	}

	/** The page for the values of a prompt or result, if this section has its own. */
	default Optional<Reply.View> pageFor(Map<String, Object> values, AccountRequest request) {
		return Optional.empty();
	}

	/**
	 * Called on every section when the user returns from re-authentication.
	 * @param saved the original request's {@code action}, {@code id} and {@code name},
	 * and the id of its {@code session}
	 * @return true if this has completed the action, which must destroy nothing
	 */
	default boolean resume(Map<String, String> saved, AccountRequest request) {
		return false;
	}

	/** Answers a request that has no session, in place of the redirect to sign-in. */
	default Optional<Reply> withoutSession(RouteRequest route) {
		return Optional.empty();
	}

}
