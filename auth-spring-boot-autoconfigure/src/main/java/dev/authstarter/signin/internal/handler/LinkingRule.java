package dev.authstarter.signin.internal.handler;

import dev.authstarter.signin.internal.Reply;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** Decides whether a session may add a sign-in method. */
public interface LinkingRule {

	boolean permits(String sessionId);

	/**
	 * The response that asks the user to re-authenticate.
	 * @param returnTo where the browser goes afterwards
	 * @param cancelTo where it goes if they cancel
	 */
	Reply ask(String sessionId, HttpServletRequest request, @Nullable String returnTo, @Nullable String cancelTo);

}
