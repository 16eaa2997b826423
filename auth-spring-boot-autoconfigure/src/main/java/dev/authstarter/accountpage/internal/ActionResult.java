package dev.authstarter.accountpage.internal;

import java.util.Map;

import dev.authstarter.session.internal.SessionRow;

/**
 * What an action came to.
 *
 * @param session the caller's session, which the action may have rotated
 * @param values what its JSON answer holds; nothing stands for the account
 */
public record ActionResult(SessionRow session, Map<String, Object> values) {

	@Override
	public String toString() {
		return "ActionResult[hidden]";
	}

}
