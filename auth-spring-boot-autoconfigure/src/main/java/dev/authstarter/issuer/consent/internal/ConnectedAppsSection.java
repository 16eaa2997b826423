package dev.authstarter.issuer.consent.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ConnectedApps;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.web.internal.account.AccountAction;
import dev.authstarter.web.internal.account.AccountRequest;
import dev.authstarter.web.internal.account.AccountSection;
import dev.authstarter.web.internal.account.DeviceNames;

/** The third-party applications on the account page. */
record ConnectedAppsSection(ConnectedApps apps, DeviceNames names) implements AccountSection {

	@Override
	public int getOrder() {
		return 40;
	}

	@Override
	public String template() {
		return "account-apps";
	}

	@Override
	public boolean lists(SessionRow session) {
		return this.apps.includes(session);
	}

	@Override
	public Map<String, ?> json(AccountRequest request) {
		List<Map<String, Object>> all = this.apps.of(request.session().subject());
		return Map.of("apps", all.stream().map((app) -> withDeviceNames(app, request.locale())).toList());
	}

	private Map<String, Object> withDeviceNames(Map<String, Object> app, Locale locale) {
		List<?> installations = (app.get("installations") instanceof List<?> list) ? list : List.of();
		Map<String, Object> named = new LinkedHashMap<>(app);
		named.put("installations", installations.stream().map((installation) -> {
			Map<Object, Object> fields = new LinkedHashMap<>((Map<?, ?>) installation);
			fields.put("device", this.names.of((String) fields.remove("userAgent"), locale));
			return fields;
		}).toList());
		return named;
	}

	@Override
	public List<AccountAction> actions() {
		return List.of(AccountAction.confirmed("app-remove", AccountAction.Kind.REVOKE_SESSIONS,
				"auth.account.app-removed", this::remove));
	}

	private AccountAction.Result remove(AccountRequest request) {
		if (!this.apps.remove(request.session().subject(), request.field("id"))) {
			throw new SignInException(ErrorCodes.NOT_FOUND, "The user has no such application");
		}
		return request.done();
	}

}
