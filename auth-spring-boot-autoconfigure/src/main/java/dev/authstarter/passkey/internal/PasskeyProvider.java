package dev.authstarter.passkey.internal;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

import dev.authstarter.factor.internal.Passkey;
import dev.authstarter.internal.LogText;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.RateLimiter;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.AutofillProvider;
import dev.authstarter.signin.internal.ConfiguredProvider;
import dev.authstarter.signin.internal.DeferredCommitProvider;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.ProviderDescriptor;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.handler.EnrolledProvider;
import dev.authstarter.signin.internal.limit.IpRateLimiter;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Signs in by a passkey, as the identity with which that was added. */
public final class PasskeyProvider extends ConfiguredProvider
		implements AutofillProvider, DeferredCommitProvider, EnrolledProvider {

	private static final String OWNER = "passkey-place";

	private static final String ID = "passkey-id";

	private static final String USED_AT = "passkey-used-at";

	private static final String FOR_CLIENT = "passkey-for-client";

	private static final Log logger = LogFactory.getLog(PasskeyProvider.class);

	private final Passkeys passkeys;

	private final IpRateLimiter limits;

	public PasskeyProvider(ProviderDescriptor descriptor, Passkeys passkeys, IpRateLimiter limits) {
		super(descriptor);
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
		flow.readOnly();
		return this.passkeys.requestOptions(flow, List.of());
	}

	private Outcome verify(ActiveFlow flow) {
		RateLimiter.Permit guess = this.limits.request(flow.request());
		Passkey passkey = this.passkeys.verifyAssertion(flow, null);
		guess.refund();
		StoredIdentity identity = passkey.identity();
		if (!this.passkeys.hasItsMethod(passkey)) {
			throw Passkeys.invalid("The provider or the password with which it was added is gone");
		}
		return new AuthenticationResult(identity.toIdentity(), List.of(passkey.amr(), Assurance.MFA),
				Map.of(OWNER, this.passkeys.placeOf(passkey), ID, passkey.id(), USED_AT,
						Long.toString(passkey.usedAt()), FOR_CLIENT, Boolean.toString(flow.clientId().isPresent())),
				new AuthenticationResult.StoredOrigin(identity.tenant(), passkey.subject()));
	}

	@Override
	public boolean isAvailableTo(String subject) {
		return this.passkeys.anySignsIn(subject);
	}

	/** Single sign-on brings the same time again, which is no new use. */
	@Override
	public void onSubjectAccepted(Map<String, String> dues, String subject) {
		long usedAt = Long.parseLong(dues.getOrDefault(USED_AT, "0"));
		amend(dues, (passkey) -> passkey.withLastUse(usedAt).refused(false));
	}

	/** A refusal for one client says nothing about the passkey. */
	@Override
	public void onRejected(Map<String, String> dues) {
		if (!Boolean.parseBoolean(dues.get(FOR_CLIENT))) {
			amend(dues, (passkey) -> passkey.refused(true));
		}
	}

	private void amend(Map<String, String> dues, UnaryOperator<Passkey> change) {
		this.passkeys.amend(dues.getOrDefault(OWNER, ""), dues.getOrDefault(ID, ""), change);
	}

	/**
	 * A removal that ran meanwhile could not yet see the session that it should have
	 * ended.
	 */
	@Override
	public boolean isStillValid(Map<String, String> dues) {
		return this.passkeys.find(dues.getOrDefault(OWNER, ""), dues.getOrDefault(ID, ""))
			.filter(this.passkeys::hasItsMethod)
			.isPresent();
	}

	@Override
	public Invalidation invalidation() {
		return new Invalidation(ErrorCodes.INVALID_PASSKEY, "The passkey was removed during the sign-in",
				SessionRevokedEvent.Reason.REVOKED);
	}

}
