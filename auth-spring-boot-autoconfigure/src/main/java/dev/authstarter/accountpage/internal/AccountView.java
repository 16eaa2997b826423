package dev.authstarter.accountpage.internal;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

import dev.authstarter.factor.internal.FactorChangeRule;
import dev.authstarter.factor.internal.FactorOwner;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.factor.internal.Passkey;
import dev.authstarter.mfa.internal.LowRecoveryCodesStep;
import dev.authstarter.passkey.internal.Passkeys;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.Reply;

/** What the account page shows, for its template and as JSON. */
public final class AccountView {

	private final FactorSettings settings;

	private final FactorRepository factors;

	private final FactorChangeRule rule;

	private final SessionCodec codec;

	private final DevicesSection devices;

	private final Optional<Passkeys> passkeys;

	public AccountView(FactorSettings settings, FactorRepository factors, FactorChangeRule rule, SessionCodec codec,
			DevicesSection devices, Optional<Passkeys> passkeys) {
		this.settings = settings;
		this.factors = factors;
		this.rule = rule;
		this.codec = codec;
		this.devices = devices;
		this.passkeys = passkeys;
	}

	Map<String, Object> json(SessionRow row, Locale locale) {
		return json(row, this.factors.get(this.factors.ownerOf(row)), locale);
	}

	private Map<String, Object> json(SessionRow row, FactorSet set, Locale locale) {
		Map<String, Object> account = new LinkedHashMap<>();
		account.put("sessions", this.devices.devices(row, locale));
		account.put("passkeys", set.passkeys().stream().map(this::describe).toList());
		account.put("totp", set.app() != null);
		account.put("passkeyRequired", set.passkeyRequired());
		account.put("recoveryCodes", set.recoveryCodesLeft());
		account.put("apps", this.devices.apps(row.subject(), locale));
		return account;
	}

	private Map<String, Object> describe(Passkey passkey) {
		Map<String, Object> shown = new TreeMap<>(passkey.describe());
		shown.put("signsIn", this.passkeys.filter((all) -> all.isKnownToSignIn(passkey)).isPresent());
		return shown;
	}

	Reply.View page(SessionRow row, Locale locale) {
		FactorOwner owner = this.factors.ownerOf(row);
		FactorSet set = this.factors.get(owner);
		boolean lasting = this.codec.hasStableSubject(row);
		boolean inForce = this.rule.needsSecondFactor(row, set);
		return Reply.page("account")
			.with("account", json(row, set, locale))
			.with("who", Objects.toString(owner.email(), ""))
			.with("singleSignOn", row.source().browser() != null)
			.with("lasting", lasting)
			.with("hasPasskeys", lasting && this.passkeys.isPresent())
			// A session from before passkeys were on is asked to sign in again first.
			.with("mayAddPasskey",
					this.passkeys.filter((all) -> row.source().identity() == null || all.canRegister(row)).isPresent())
			.with("hasSecondFactor", lasting && this.settings.mfaEnabled())
			.with("secondFactorOn", set.isOn() || (this.settings.isRequiredFor(row) && set.hasAny()))
			.with("hasRecoveryCodes", inForce)
			.with("fewCodesLeft", inForce && set.recoveryCodesLeft() <= LowRecoveryCodesStep.THRESHOLD)
			.with("required", this.settings.isRequiredFor(row));
	}

}
