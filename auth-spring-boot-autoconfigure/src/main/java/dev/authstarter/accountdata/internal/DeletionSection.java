package dev.authstarter.accountdata.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.http.CookieSpec;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.cookie.HttpSessionBinding;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.signin.internal.handler.FlowFailureHandler;
import dev.authstarter.web.internal.account.AccountAction;
import dev.authstarter.web.internal.account.AccountPageLocation;
import dev.authstarter.web.internal.account.AccountRequest;
import dev.authstarter.web.internal.account.AccountSection;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Lets users delete their own account. Afterwards the browser has no session, so a cookie
 * without any personal data lets Back, a reload and a second submit show the outcome.
 */
final class DeletionSection implements AccountSection {

	private static final String DELETE = "delete";

	/** No action has this name, so its URL shows a later session the overview. */
	private static final String DELETED = "deleted";

	private final SelfServiceDeletion deletion;

	private final LocalCookieSessions cookies;

	private final AccountPageLocation page;

	private final CookieSpec deletedCookie;

	DeletionSection(SelfServiceDeletion deletion, LocalCookieSessions cookies, AccountPageLocation page) {
		this.deletion = deletion;
		this.cookies = cookies;
		this.page = page;
		this.deletedCookie = CookieSpec.of(page.site(), "auth-deleted", "Lax", null);
	}

	@Override
	public int getOrder() {
		return 90;
	}

	@Override
	public String template() {
		return "account-deletion";
	}

	@Override
	public List<AccountAction> actions() {
		return List.of(AccountAction.form(DELETE, AccountAction.Kind.CHANGE_CREDENTIALS, DELETE, null, this::delete));
	}

	@Override
	public Map<String, Object> prompt(String action, AccountRequest request) {
		// The cookie is from an earlier account, and must not report this one as deleted.
		if (hasDeletedCookie(request.http())) {
			this.deletedCookie.clear(request.route().response());
		}
		return Map.of(DELETE, true, "id", accountId(request));
	}

	@Override
	public Optional<Reply.View> pageFor(Map<String, Object> values, AccountRequest request) {
		return values.containsKey(DELETE) ? Optional.of(new Reply.View("account-delete", 200, values))
				: Optional.empty();
	}

	@Override
	public Optional<Reply> withoutSession(RouteRequest route) {
		HttpServletRequest http = route.request();
		if (!Requests.isNavigation(http) || !hasDeletedCookie(http)
				|| Requests.field(http, "action").filter(List.of(DELETE, DELETED)::contains).isEmpty()) {
			return Optional.empty();
		}
		return Optional
			.of(Requests.isPost(http) ? new Reply.Redirect(this.page.urlOf(DELETED)) : Reply.page("account-deleted"));
	}

	private static String accountId(AccountRequest request) {
		return Bytes.digest(request.session().subject());
	}

	private boolean hasDeletedCookie(HttpServletRequest http) {
		return !this.deletedCookie.values(http).isEmpty();
	}

	private AccountAction.Result delete(AccountRequest request) {
		if (!request.field("confirm").equals("true")) {
			throw new SignInException(ErrorCodes.INVALID_REQUEST, "The form field confirm must be true");
		}
		if (!request.field("id").isEmpty() && !request.field("id").equals(accountId(request))) {
			throw new SignInException(ErrorCodes.ANOTHER_ACCOUNT,
					"The browser has signed in to another account since the form was shown");
		}
		try {
			this.deletion.delete(request.session(), request.locale());
		}
		catch (SignInException ex) {
			throw ex;
		}
		catch (RuntimeException ex) {
			// The session may have ended, so the account page cannot show this error.
			return request.respond(FlowFailureHandler.page(ex, null, request.http())
				.with("reason", "auth.account.delete.failed")
				.with("retry", this.page.urlOf(DELETE)));
		}
		return request.respond(signOut(request.http(), request.route().response()));
	}

	/**
	 * Not an ordinary sign-out, whose listeners would store new data about the subject.
	 */
	private Reply signOut(HttpServletRequest http, HttpServletResponse response) {
		if (Requests.bearerToken(http).isEmpty()) {
			this.cookies.cookie().clear(response);
			HttpSessionBinding.of(http).signedOut(http, response);
		}
		if (!Requests.isNavigation(http)) {
			return Reply.json(Map.of(DELETED, true));
		}
		this.deletedCookie.set(response, "true", AccountAction.Result.LIFETIME);
		return new Reply.Redirect(this.page.urlOf(DELETED));
	}

}
