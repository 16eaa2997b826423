package dev.authstarter.factor.internal.account;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.factor.internal.FactorStore;
import dev.authstarter.factor.internal.Holder;
import dev.authstarter.factor.internal.Passkey;
import dev.authstarter.factor.internal.passkey.Passkeys;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.Reply;

/** What the account page shows, for its template and as JSON. */
public final class AccountView {

	private final FactorSettings settings;

	private final FactorStore store;

	private final ChangeRule rule;

	private final SessionCodec codec;

	private final DeviceList devices;

	private final Optional<Passkeys> passkeys;

	public AccountView(FactorSettings settings, FactorStore store, ChangeRule rule, SessionCodec codec,
			DeviceList devices, Optional<Passkeys> passkeys) {
		this.settings = settings;
		this.store = store;
		this.rule = rule;
		this.codec = codec;
		this.devices = devices;
		this.passkeys = passkeys;
	}

	Map<String, Object> json(SessionRow row, Locale locale) {
		return json(row, this.store.get(this.store.holderOf(row)), locale);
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
		Holder holder = this.store.holderOf(row);
		FactorSet set = this.store.get(holder);
		boolean lasting = this.codec.hasLastingSubject(row);
		boolean inForce = this.rule.needsSecondFactor(row, set);
		return Reply.page("account")
			.with("account", json(row, set, locale))
			.with("who", Objects.toString(holder.email(), ""))
			.with("singleSignOn", row.source().browser() != null)
			.with("lasting", lasting)
			.with("hasPasskeys", lasting && this.passkeys.isPresent())
			// A session from before passkeys were on is asked to sign in again first.
			.with("mayAddPasskey",
					this.passkeys.filter((all) -> row.source().identity() == null || all.mayBeAddedBy(row)).isPresent())
			.with("hasSecondFactor", lasting && this.settings.on())
			.with("secondFactorOn", set.isOn() || (this.settings.requiredOf(row) && set.hasAny()))
			.with("hasRecoveryCodes", inForce)
			.with("fewCodesLeft", inForce && set.recoveryCodesLeft() <= FewRecoveryCodesGate.FEW)
			.with("required", this.settings.requiredOf(row));
	}

}
