package dev.authstarter.factor.internal.passkey;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

import dev.authstarter.factor.internal.Passkey;
import dev.authstarter.internal.LogText;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Creditor;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Finish;
import dev.authstarter.signin.internal.KeptIdentity;
import dev.authstarter.signin.internal.LabelledProvider;
import dev.authstarter.signin.internal.ProviderLabel;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.Standby;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.limit.Limits;
import dev.authstarter.signin.internal.step.EnrolledProvider;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Signs in by a passkey, as the identity with which that was added. */
public final class PasskeyProvider extends LabelledProvider implements Standby, Creditor, EnrolledProvider {

	private static final String PLACE = "passkey-place";

	private static final String ID = "passkey-id";

	private static final String USED_AT = "passkey-used-at";

	private static final String FOR_CLIENT = "passkey-for-client";

	private static final Log logger = LogFactory.getLog(PasskeyProvider.class);

	private final Passkeys passkeys;

	private final Limits limits;

	public PasskeyProvider(ProviderLabel label, Passkeys passkeys, Limits limits) {
		super(label);
		this.passkeys = passkeys;
		this.limits = limits;

	}

	@Override
	public Outcome authorize(Flow flow) {
		Reply.View page = Reply.page("passkey");
		try {
			return switch (flow.posted() ? flow.field("action").orElse("") : "") {
				case "options" -> options(ActiveFlow.of(flow));
				case "verify" -> verify(ActiveFlow.of(flow));
				case "" -> page;
				default -> page.error(ErrorCodes.INVALID_REQUEST);
			};
		}
		catch (SignInException ex) {
			logger.info("A passkey was refused: " + LogText.of(ex.getMessage()));
			return page.error(ex);
		}
	}

	private Outcome options(ActiveFlow flow) {
		flow.onlyRead();
		return this.passkeys.requestOptions(flow, List.of());
	}

	private Outcome verify(ActiveFlow flow) {
		Limits.Charge guess = this.limits.request(flow.request());
		Passkey passkey = this.passkeys.verify(flow, null);
		guess.refund();
		KeptIdentity identity = passkey.identity();
		if (!this.passkeys.hasItsMethod(passkey)) {
			throw Passkeys.invalid("The provider or the password with which it was added is gone");
		}
		return new Finish(identity.toIdentity(), List.of(passkey.method(), Assurance.MFA),
				Map.of(PLACE, this.passkeys.placeOf(passkey), ID, passkey.id(), USED_AT,
						Long.toString(passkey.usedAt()), FOR_CLIENT, Boolean.toString(flow.clientId().isPresent())),
				new Finish.Recalled(identity.tenant(), passkey.subject()));
	}

	@Override
	public boolean isAvailableTo(String subject) {
		return this.passkeys.anySignsIn(subject);
	}

	/** Single sign-on brings the same time again, which is no new use. */
	@Override
	public void admitted(Map<String, String> dues, String subject) {
		long usedAt = Long.parseLong(dues.getOrDefault(USED_AT, "0"));
		amend(dues, (passkey) -> passkey.used(usedAt).refused(false));
	}

	/** A refusal for one client says nothing about the passkey. */
	@Override
	public void refused(Map<String, String> dues) {
		if (!Boolean.parseBoolean(dues.get(FOR_CLIENT))) {
			amend(dues, (passkey) -> passkey.refused(true));
		}
	}

	private void amend(Map<String, String> dues, UnaryOperator<Passkey> change) {
		this.passkeys.amend(dues.getOrDefault(PLACE, ""), dues.getOrDefault(ID, ""), change);
	}

	/**
	 * A removal that ran meanwhile could not yet see the session that it should have
	 * ended.
	 */
	@Override
	public boolean stillValid(Map<String, String> dues) {
		return this.passkeys.find(dues.getOrDefault(PLACE, ""), dues.getOrDefault(ID, ""))
			.filter(this.passkeys::hasItsMethod)
			.isPresent();
	}

	@Override
	public Lapse lapse() {
		return new Lapse(ErrorCodes.INVALID_PASSKEY, "The passkey was removed during the sign-in",
				SessionRevokedEvent.Reason.REVOKED);
	}

}
