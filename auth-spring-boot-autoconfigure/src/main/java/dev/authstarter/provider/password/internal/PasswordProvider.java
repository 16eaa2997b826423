package dev.authstarter.provider.password.internal;

import java.util.Map;
import java.util.Set;

import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.internal.ConfiguredProvider;
import dev.authstarter.signin.internal.DeferredCommitProvider;
import dev.authstarter.signin.internal.ProviderDescriptor;
import dev.authstarter.signin.internal.StoredCredentialProvider;
import dev.authstarter.signin.internal.limit.AccountRateLimiter;

/** Signs in by email and password, with further routes for registration and reset. */
final class PasswordProvider extends ConfiguredProvider implements DeferredCommitProvider, StoredCredentialProvider {

	private final PasswordAccounts accounts;

	private final AccountRateLimiter limits;

	private final PasswordSignIn signIn;

	private final PasswordRegistration registration;

	private final PasswordReset reset;

	PasswordProvider(ProviderDescriptor descriptor, PasswordAccounts accounts, AccountRateLimiter limits,
			PasswordSignIn signIn, PasswordRegistration registration, PasswordReset reset) {
		super(descriptor);
		this.accounts = accounts;
		this.limits = limits;
		this.signIn = signIn;
		this.registration = registration;
		this.reset = reset;
	}

	PasswordAccounts accounts() {
		return this.accounts;
	}

	PasswordHasher hasher() {
		return this.signIn.hasher();
	}

	@Override
	public Outcome authorize(Flow flow) {
		return this.signIn.serve(flow);
	}

	@Override
	public Set<String> steps() {
		return Set.of("register", "change");
	}

	@Override
	public Outcome step(String step, Flow flow) {
		return step.equals("register") ? this.registration.serve(flow) : this.reset.serve(flow);
	}

	@Override
	public boolean hasCredential(String identitySubject) {
		return this.accounts.passwords().find(identitySubject).isPresent();
	}

	@Override
	public void commit(Map<String, String> changes) {
		PendingPasswordChange change = new PendingPasswordChange(changes);
		change.newHash().ifPresent((hash) -> {
			this.limits.resetPasswordGuesses(change.address());
			if (change.isReset()) {
				this.accounts.reset(change.address(), hash, change.locale());
			}
			else {
				this.accounts.register(change.address(), hash);
			}
		});
	}

	@Override
	public void onSubjectAccepted(Map<String, String> changes, String subject) {
		if (new PendingPasswordChange(changes).isReset()) {
			// The subject is not in the index if it has only used other providers.
			this.accounts.subjects().revokeSessions(subject);
		}
	}

	@Override
	public Map<String, String> afterCommit(Map<String, String> changes) {
		return new PendingPasswordChange(changes).committed();
	}

	@Override
	public void onSessionStored(Map<String, String> changes, String subject) {
		this.accounts.subjects().add(new PendingPasswordChange(changes).address(), subject);
	}

	/** Catches a concurrent reset, which could not yet see this sign-in's session. */
	@Override
	public boolean isStillValid(Map<String, String> changes) {
		PendingPasswordChange change = new PendingPasswordChange(changes);
		return change.newHash().isPresent()
				|| this.accounts.findHash(change.address()).filter(change::matches).isPresent();
	}

	@Override
	public Invalidation invalidation() {
		return new Invalidation("invalid_password", "The password was changed during the sign-in",
				SessionRevokedEvent.Reason.PASSWORD_CHANGED);
	}

}
