package dev.authstarter.signin.internal.completion;

import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.ConfiguredProvider;
import dev.authstarter.signin.internal.DeferredCommitProvider;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.UserStoreProvider;
import dev.authstarter.signin.internal.account.AccountDeleter;

/**
 * Checks that what a sign-in depends on still holds: its password or passkey, the earlier
 * sign-in that it reuses, and the policies. A concurrent revocation cannot see a session
 * that is not stored yet, so the checks are repeated after storing it.
 */
public final class SignInValidator {

	private final ProviderRegistry providers;

	private final SessionRepository sessions;

	private final SessionIssuer issuer;

	private final SessionRevoker revoker;

	private final SignInPolicies policies;

	private final AccountBlockPolicy blocks;

	private final AccountDeleter deletions;

	private final Supplier<Optional<RememberedSignInHook>> singleSignOn;

	public SignInValidator(ProviderRegistry providers, SessionRepository sessions, SessionIssuer issuer,
			SessionRevoker revoker, SignInPolicies policies, AccountBlockPolicy blocks, AccountDeleter deletions,
			Supplier<Optional<RememberedSignInHook>> singleSignOn) {
		this.providers = providers;
		this.sessions = sessions;
		this.issuer = issuer;
		this.revoker = revoker;
		this.policies = policies;
		this.blocks = blocks;
		this.deletions = deletions;
		this.singleSignOn = singleSignOn;
	}

	/** False once its provider is off or has ended it, or its credential has changed. */
	boolean isStillValid(PreviousAuthentication previous) {
		return this.providers.find(previous.identity().provider()).isPresent()
				&& this.providers.find(previous.provider())
					.filter((provider) -> !(provider instanceof ConfiguredProvider builtIn)
							|| builtIn.isCurrent(previous.identity()))
					.filter((provider) -> previous.pendingChanges().isEmpty()
							|| (provider instanceof DeferredCommitProvider deferred
									&& deferred.isStillValid(previous.pendingChanges())))
					.isPresent();
	}

	/**
	 * Refusing only the session would be too late, since a pending sign-in can enroll a
	 * factor.
	 */
	void validateAtStep(PendingSignInState pending) {
		requireNotBlocked(pending);
		if (wasDeleted(pending)) {
			throw deleted();
		}
		requireStillAllowed(pending);
		DeferredCommitProvider provider = providerOf(pending).orElse(null);
		if (provider != null && !provider.isStillValid(pending.pendingChanges())) {
			throw new SignInException(ErrorCodes.FLOW_EXPIRED, provider.invalidation().detail());
		}
	}

	/**
	 * Revokes the stored session and throws, unless all checks and then {@code last}
	 * succeed.
	 */
	void validateStored(PendingSignInState pending, SessionRow row, Runnable last) {
		providerOf(pending).ifPresent((provider) -> validateCredential(provider, pending, row));
		boolean deleted = false;
		boolean valid = false;
		try {
			deleted = wasDeleted(pending);
			if (deleted) {
				throw deleted();
			}
			requireStillAllowed(pending);
			last.run();
			valid = true;
		}
		finally {
			if (!valid) {
				this.revoker.revokeSessionOnly(row.id(), SessionRevokedEvent.Reason.SIGNED_OUT);
				this.sessions.afterRollBack(row);
			}
			if (deleted) {
				this.deletions.cleanUpAfterSignIn(row.subject());
			}
		}
	}

	/**
	 * The value of {@link PendingSignInState#LATEST_DELETION} for a sign-in that begins
	 * now.
	 */
	String latestDeletion() {
		return Long.toString(this.deletions.latestDeletion());
	}

	/** A replacement has no number, and ends with the session that it replaces. */
	private boolean wasDeleted(PendingSignInState pending) {
		String latest = pending.attributes().get(PendingSignInState.LATEST_DELETION);
		return latest != null && this.deletions.wasDeletedSince(Long.parseLong(latest), pending.subject());
	}

	private static SignInException deleted() {
		return new SignInException(ErrorCodes.FLOW_EXPIRED, "The account was deleted during the sign-in");
	}

	private void validateCredential(DeferredCommitProvider provider, PendingSignInState pending, SessionRow row) {
		boolean valid = false;
		try {
			provider.onSessionStored(pending.pendingChanges(), row.subject());
			valid = provider.isStillValid(pending.pendingChanges());
		}
		finally {
			if (!valid) {
				this.revoker.revoke(row.id(), provider.invalidation().reason());
				this.sessions.afterRollBack(row);
			}
		}
		if (!valid) {
			// The credential may have gone with its account.
			this.deletions.cleanUpAfterSignIn(row.subject());
			throw new SignInException(provider.invalidation().error(), provider.invalidation().detail());
		}
	}

	/**
	 * After a sign-out, the browser's next user must not continue on a page that was left
	 * open.
	 */
	private void requireStillAllowed(PendingSignInState pending) {
		String browser = pending.draft().source().browser();
		String session = pending.attributes().getOrDefault(PendingSignInState.FROM_SESSION, "");
		if ((browser != null
				&& this.singleSignOn.get().filter((hook) -> !hook.isStillRemembered(pending, browser)).isPresent())
				|| (!session.isEmpty() && this.sessions.findById(session).isEmpty())) {
			throw new SignInException(ErrorCodes.FLOW_EXPIRED,
					"The earlier session that this sign-in reuses has expired or was revoked");
		}
		if (!this.issuer.hasActiveUser(pending.draft())) {
			throw UserStoreProvider.userNotActive();
		}
		askPolicies(pending);
	}

	boolean hasSingleSignOn() {
		return this.singleSignOn.get().isPresent();
	}

	/**
	 * Whether the sign-in sets a password for somebody who may be blocked. Only the
	 * handler's subject tells, so the password must not be stored before that.
	 */
	boolean mayBeBlocked(AuthenticationResult authentication, Identity identity) {
		Map<String, String> changes = authentication.pendingChanges();
		return (changes.containsKey(AuthenticationResult.RESET) || changes.containsKey(AuthenticationResult.REGISTERED))
				&& this.blocks.hasBlockedSubject(identity);
	}

	void requireNotBlocked(PendingSignInState pending) {
		this.blocks.requireNotBlocked(pending.draft());
	}

	/** Called once the handler has chosen the subject. */
	void admit(PendingSignInState pending) {
		this.blocks.check(pending.subject());
		askPolicies(pending);
	}

	private void askPolicies(PendingSignInState pending) {
		if (!pending.has(PendingSignInState.RESPONSE)) {
			this.policies.admit(pending.subject());
		}
	}

	/** The provider of the sign-in's pending changes, if it has any. */
	Optional<DeferredCommitProvider> providerOf(PendingSignInState pending) {
		String name = pending.draft().source().provider();
		return (name == null || pending.pendingChanges().isEmpty()) ? Optional.empty()
				: Optional.of((DeferredCommitProvider) this.providers.require(name));
	}

}
