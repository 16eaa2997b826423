package dev.authstarter.provider.password.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.web.internal.account.AccountAction;
import dev.authstarter.web.internal.account.AccountPageLocation;
import dev.authstarter.web.internal.account.AccountRequest;
import dev.authstarter.web.internal.account.AccountSection;

/**
 * The password on the account page.
 *
 * @param provider the name of the password provider
 */
record PasswordAccountSection(String provider, PasswordChangeService passwords, AccountPageLocation page,
		AuthEvents events) implements AccountSection {

	static final String CHANGE = "password-change";

	private static final String ADDRESS = "passwordAddress";

	@Override
	public int getOrder() {
		return 6;
	}

	@Override
	public String template() {
		return "account-password";
	}

	@Override
	public Map<String, ?> json(AccountRequest request) {
		if (this.passwords.findAddress(request.session()).isPresent()) {
			return Map.of("hasPassword", true);
		}
		Map<String, Object> json = new HashMap<>(Map.of("hasPassword", false));
		this.passwords.addressesOf(request.session())
			.stream()
			.filter((address) -> this.passwords.accounts().registrationEnabled())
			.findFirst()
			.ifPresent((address) -> json.put("setPasswordUrl", resetUrl(address)));
		return json;
	}

	/** A reset sets a first password too. */
	private String resetUrl(Address address) {
		Site site = this.page.site();
		String url = Urls.withQuery(site.route("/" + this.provider + "/change"), "login_hint", address.value());
		return Urls.withQuery(url, RedirectTargets.PARAMETER, site.url(this.page.path()));
	}

	@Override
	public List<AccountAction> actions() {
		return List.of(AccountAction.form(CHANGE, AccountAction.Kind.CHANGE_CREDENTIALS, "password",
				"auth.notice.password-changed", this::change));
	}

	@Override
	public Map<String, Object> prompt(String action, AccountRequest request) {
		Address address = requireAddress(request);
		return Map.of(ADDRESS, address.value(), "resetUrl", resetUrl(address));
	}

	@Override
	public Optional<Reply.View> pageFor(Map<String, Object> values, AccountRequest request) {
		if (!values.containsKey(ADDRESS)) {
			return Optional.empty();
		}
		Reply.View form = new Reply.View("account-password-change", 200, values);
		boolean wrongCurrent = PasswordChangeService.INVALID_PASSWORD.equals(values.get("error"));
		return Optional.of(wrongCurrent ? form.with("errorField", "current") : form);
	}

	private AccountAction.Result change(AccountRequest request) {
		Address address = requireAddress(request);
		try {
			this.passwords.change(address, request);
		}
		catch (SignInException ex) {
			publish(this.events.failure(AuthEvent.PASSWORD_CHANGED, ex.code()), address, request.session());
			throw ex;
		}
		publish(this.events.success(AuthEvent.PASSWORD_CHANGED), address, request.session());
		return request.done();
	}

	private void publish(AuthEvents.Builder event, Address address, SessionRow session) {
		event.subject(session.subject())
			.address(address.value())
			.provider(this.provider)
			.sessionId(session.id())
			.publish();
	}

	private Address requireAddress(AccountRequest request) {
		return this.passwords.findAddress(request.session())
			.orElseThrow(
					() -> new SignInException("no_password", "None of the account's email addresses has a password"));
	}

}
