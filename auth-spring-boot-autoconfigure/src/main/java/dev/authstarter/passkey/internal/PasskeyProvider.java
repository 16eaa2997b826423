package dev.authstarter.passkey.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

import dev.authstarter.factor.internal.FactorOwner;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorStep;
import dev.authstarter.factor.internal.Passkey;
import dev.authstarter.factor.internal.PasskeyCeremonies;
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
import dev.authstarter.signin.internal.completion.IdentityChangeHook;
import dev.authstarter.signin.internal.handler.EnrolledProvider;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.beans.factory.ObjectProvider;

/** Signs a user in with a passkey, as the identity that registered it. */
final class PasskeyProvider extends ConfiguredProvider
		implements AutofillProvider, DeferredCommitProvider, EnrolledProvider {

	private static final String OWNER = "passkey-place";

	private static final String ID = "passkey-id";

	private static final String USED_AT = "passkey-used-at";

	private static final String FOR_CLIENT = "passkey-for-client";

	private static final Log logger = LogFactory.getLog(PasskeyProvider.class);

	private final PasskeyCeremonies ceremonies;

	private final PasskeyEligibility eligibility;

	private final FactorRepository factors;

	private final ObjectProvider<IdentityChangeHook> identityChanges;

	PasskeyProvider(ProviderDescriptor descriptor, PasskeyCeremonies ceremonies, PasskeyEligibility eligibility,
			FactorRepository factors, ObjectProvider<IdentityChangeHook> identityChanges) {
		super(descriptor);
		this.ceremonies = ceremonies;
		this.eligibility = eligibility;
		this.factors = factors;
		this.identityChanges = identityChanges;
	}

	@Override
	public Set<String> fields() {
		return Set.of("credential");
	}

	@Override
	public Outcome authorize(Flow flow) {
		Reply.View page = Reply.page("passkey");
		try {
			return switch (FactorStep.action(flow)) {
				case "options" -> this.ceremonies.requestOptions(flow, List.of());
				case "verify" -> verify(flow);
				case "" -> page;
				default -> page.error(ErrorCodes.INVALID_REQUEST);
			};
		}
		catch (SignInException ex) {
			logger.info("A passkey was rejected: " + LogText.of(ex.getMessage()));
			return page.error(ex);
		}
	}

	private Outcome verify(Flow flow) {
		RateLimiter.Permit attempt = flow.rateLimiter().request();
		Passkey passkey = withCurrentIdentity(this.ceremonies.verifyAssertion(flow, null), flow);
		attempt.refund();
		if (!this.eligibility.hasSignInMethod(passkey)) {
			throw new SignInException(ErrorCodes.INVALID_PASSKEY,
					"The provider or password that was used to register the passkey no longer exists");
		}
		Map<String, String> changes = Map.of(OWNER, this.factors.ownerOf(passkey.subject()).key(), ID, passkey.id(),
				USED_AT, Long.toString(passkey.usedAt()), FOR_CLIENT, Boolean.toString(flow.clientId().isPresent()));
		StoredIdentity identity = passkey.identity();
		return new AuthenticationResult(identity.toIdentity(), List.of(passkey.amr(), Assurance.MFA), changes,
				new AuthenticationResult.StoredOrigin(identity.tenant(), passkey.subject()));
	}

	private Passkey withCurrentIdentity(Passkey passkey, Flow flow) {
		boolean replaced = this.identityChanges.stream()
			.anyMatch((hook) -> hook.replaceIfOutdated(passkey.identity(), flow.request()));
		return replaced
				? this.factors.get(this.factors.ownerOf(passkey.subject())).passkey(passkey.id()).orElse(passkey)
				: passkey;
	}

	@Override
	public boolean isAvailableTo(String subject) {
		return this.factors.get(this.factors.ownerOf(subject))
			.passkeys()
			.stream()
			.anyMatch((passkey) -> passkey.subject().equals(subject) && this.eligibility.canSignIn(passkey));
	}

	/** Single sign-on passes the original time again, so it is not a new use. */
	@Override
	public void onSubjectAccepted(Map<String, String> changes, String subject) {
		long usedAt = Long.parseLong(changes.getOrDefault(USED_AT, "0"));
		update(changes, (passkey) -> passkey.withLastUse(usedAt).refused(false));
	}

	/** A rejection for one client says nothing about the passkey. */
	@Override
	public void onRejected(Map<String, String> changes) {
		if (!Boolean.parseBoolean(changes.get(FOR_CLIENT))) {
			update(changes, (passkey) -> passkey.refused(true));
		}
	}

	private void update(Map<String, String> changes, UnaryOperator<Passkey> update) {
		this.factors.updateWithoutLinking(owner(changes),
				(set) -> set.passkey(changes.getOrDefault(ID, "")).map(update).map(set::with).orElse(set));
	}

	/**
	 * A concurrent removal of the passkey could not yet see this session to revoke it.
	 */
	@Override
	public boolean isStillValid(Map<String, String> changes) {
		Optional<Passkey> passkey = this.factors.get(owner(changes)).passkey(changes.getOrDefault(ID, ""));
		return passkey.isPresent() && this.eligibility.hasSignInMethod(passkey.get());
	}

	private static FactorOwner owner(Map<String, String> changes) {
		return new FactorOwner(changes.getOrDefault(OWNER, ""), "", null);
	}

	@Override
	public Invalidation invalidation() {
		return new Invalidation(ErrorCodes.INVALID_PASSKEY, "The passkey was removed during the sign-in",
				SessionRevokedEvent.Reason.REVOKED);
	}

}
