package dev.authstarter.passkey.internal;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

import dev.authstarter.factor.internal.FactorChangeRule;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.Passkey;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.web.internal.account.AccountAction;
import dev.authstarter.web.internal.account.AccountRequest;
import dev.authstarter.web.internal.account.AccountSection;

/** The passkeys on the account page. */
record PasskeyAccountSection(PasskeyService passkeys, PasskeyEligibility eligibility,
		FactorChangeRule rule) implements AccountSection {

	@Override
	public int getOrder() {
		return 10;
	}

	@Override
	public String template() {
		return "account-passkeys";
	}

	@Override
	public Map<String, ?> json(AccountRequest request) {
		List<Passkey> all = this.passkeys.factorsOf(request.session()).passkeys();
		return Map.of("passkeys", all.stream().map((key) -> key.describe(this.eligibility.canSignIn(key))).toList());
	}

	/**
	 * A session from before passkeys were on has no identity, and re-authenticates first.
	 */
	@Override
	public Map<String, ?> model(SessionRow session) {
		return Map.of("hasPasskeys", this.rule.canHaveFactors(session), "mayAddPasskey",
				session.source().identity() == null || this.passkeys.canRegister(session), "passkeyUsers",
				session.actsForAnotherSubject() ? List.of() : usersOf(this.passkeys.factorsOf(session)));
	}

	/**
	 * If the passkeys agree on the user's name, the page reports it to the password
	 * manager.
	 */
	private static List<Map<String, String>> usersOf(FactorSet set) {
		return set.passkeys()
			.stream()
			.map((passkey) -> WebAuthnRelyingParty.user(set, passkey.identity()))
			.distinct()
			.toList();
	}

	@Override
	public List<AccountAction> actions() {
		AccountAction.Kind kind = AccountAction.Kind.CHANGE_CREDENTIALS;
		return List.of(new AccountAction("passkey-options", kind, null, null, this::options),
				new AccountAction("passkey-add", kind, null, "auth.notice.passkey-added", this::add),
				new AccountAction("passkey-rename", kind, null, "auth.notice.passkey-renamed", this::rename),
				AccountAction.confirmed("passkey-remove", kind, "auth.notice.passkey-removed", this::remove));
	}

	private AccountAction.Result options(AccountRequest request) {
		return new AccountAction.Result(request.session(), this.passkeys.creationOptions(request.session()));
	}

	private AccountAction.Result add(AccountRequest request) {
		SessionRow session = request.session();
		this.passkeys.add(session, request.http(), request.locale(), (set) -> this.rule.check(session, set));
		return request.done();
	}

	private AccountAction.Result rename(AccountRequest request) {
		String name = AccountRequest.displayName(request.http());
		this.passkeys.rename(request.session(), request.field("id"), name, request.locale());
		return request.done();
	}

	/**
	 * Revokes the sessions of every passkey, since a session does not record which it
	 * used.
	 */
	private AccountAction.Result remove(AccountRequest request) {
		Predicate<SessionRow> byPasskey = (row) -> row.assurance().amr().contains(Assurance.SYNCED_PASSKEY)
				|| row.assurance().amr().contains(Assurance.DEVICE_PASSKEY);
		if (!this.passkeys.remove(request.session(), request.field("id"), byPasskey, request.locale())) {
			throw PasskeyService.notFound();
		}
		return request.done();
	}

	@Override
	public boolean resume(Map<String, String> saved, AccountRequest request) {
		if (!"passkey-rename".equals(saved.get("action")) || !this.rule.permits(request.session().id())) {
			return false;
		}
		this.passkeys.rename(request.session(), saved.getOrDefault("id", ""), saved.getOrDefault("name", ""),
				request.locale());
		return true;
	}

}
