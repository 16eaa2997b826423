package dev.authstarter.accountpage.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.web.internal.account.AccountAction;
import dev.authstarter.web.internal.account.AccountRequest;
import dev.authstarter.web.internal.account.AccountSection;
import org.jspecify.annotations.Nullable;

/**
 * The JSON fields, template variables and error codes that front ends can rely on while
 * the features behind them are off. It comes first, so that a feature that is on
 * overrides its part.
 */
record AccountSummarySection(FactorRepository factors, SessionCodec codec) implements AccountSection {

	@Override
	public int getOrder() {
		return HIGHEST_PRECEDENCE;
	}

	@Override
	public @Nullable String template() {
		return null;
	}

	@Override
	public Map<String, ?> json(AccountRequest request) {
		FactorSet set = this.factors.get(request.session());
		return Map.of("passkeys", set.passkeys().stream().map((passkey) -> passkey.describe(false)).toList(), "totp",
				set.app() != null, "passkeyRequired", set.passkeyRequired(), "recoveryCodes", set.recoveryCodesLeft(),
				"apps", List.of());
	}

	@Override
	public Map<String, ?> model(SessionRow session) {
		String who = Optional.ofNullable(this.factors.ownerOf(session).email())
			.or(() -> StoredIdentity.usernameOf(session))
			.orElse("");
		return Map.of("who", who, "lasting", this.codec.hasStableSubject(session), "hasPasskeys", false,
				"mayAddPasskey", false, "hasSecondFactor", false);
	}

	@Override
	public List<AccountAction> actions() {
		return List.of(unavailable("passkey-options", ErrorCodes.PASSKEY_NOT_OFFERED),
				unavailable("passkey-add", ErrorCodes.PASSKEY_NOT_OFFERED),
				unavailable("passkey-rename", ErrorCodes.PASSKEY_NOT_OFFERED),
				unavailable("passkey-remove", ErrorCodes.PASSKEY_NOT_OFFERED),
				unavailable("app-remove", ErrorCodes.NOT_FOUND));
	}

	private static AccountAction unavailable(String name, String error) {
		return new AccountAction(name, AccountAction.Kind.REVOKE_SESSIONS, null, null, (request) -> {
			throw new SignInException(error, "The feature that this action belongs to is disabled");
		});
	}

}
