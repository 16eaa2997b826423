package dev.authstarter.web.internal.account;

import java.util.Locale;
import java.util.Map;

import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import jakarta.servlet.http.HttpServletRequest;

/** A request to the account page from a user's own session. */
public record AccountRequest(SessionRow session, RouteRequest route) {

	private static final int MAX_NAME_LENGTH = 64;

	public HttpServletRequest http() {
		return this.route.request();
	}

	public Locale locale() {
		return this.route.locale();
	}

	public String field(String name) {
		return Requests.field(http(), name).orElse("");
	}

	public AccountAction.Result done() {
		return new AccountAction.Result(this.session, Map.of());
	}

	public AccountAction.Result respond(Reply reply) {
		return new AccountAction.Result(this.session, Map.of(), reply);
	}

	/** The field {@code name}, truncated and without control or bidi characters. */
	public static String displayName(HttpServletRequest request) {
		String name = Requests.field(request, "name")
			.orElse("")
			.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}\\u202a-\\u202e\\u2066-\\u2069]", " ")
			.strip();
		int length = Math.min(MAX_NAME_LENGTH, name.codePointCount(0, name.length()));
		return name.substring(0, name.offsetByCodePoints(0, length));
	}

}
