package dev.authstarter.accountdata.internal;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.account.Accounts;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.limit.AccountRateLimiter;
import dev.authstarter.web.internal.account.AccountAction;
import dev.authstarter.web.internal.account.AccountRequest;
import dev.authstarter.web.internal.account.AccountSection;

/** Lets users download what {@link Accounts#export} returns for them. */
record ExportSection(Accounts accounts, AccountRateLimiter limits) implements AccountSection {

	private static final String EXPORT = "export";

	private static final int EXPORTS_PER_HOUR = 10;

	@Override
	public int getOrder() {
		return 80;
	}

	@Override
	public String template() {
		return "account-data";
	}

	@Override
	public List<AccountAction> actions() {
		return List.of(AccountAction.form(EXPORT, AccountAction.Kind.CHANGE_CREDENTIALS, EXPORT, null, this::export));
	}

	@Override
	public Map<String, Object> prompt(String action, AccountRequest request) {
		return Map.of(EXPORT, true);
	}

	@Override
	public Optional<Reply.View> pageFor(Map<String, Object> values, AccountRequest request) {
		return values.containsKey(EXPORT) ? Optional.of(new Reply.View("account-export", 200, values))
				: Optional.empty();
	}

	private AccountAction.Result export(AccountRequest request) {
		String subject = request.session().subject();
		this.limits.action("exports-per-account", request.http(), subject, EXPORTS_PER_HOUR, Duration.ofHours(1));
		return request.respond(Reply.download("account.json", this.accounts.export(subject)));
	}

}
