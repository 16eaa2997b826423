package dev.authstarter.provider.password.internal;

import java.util.Map;
import java.util.Set;

import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.internal.ConfiguredProvider;
import dev.authstarter.signin.internal.DeferredCommitProvider;
import dev.authstarter.signin.internal.ProviderDescriptor;
import dev.authstarter.signin.internal.limit.AccountRateLimiter;

/** Signs in by email and password, with routes beside it to register and to reset. */
public final class PasswordProvider extends ConfiguredProvider implements DeferredCommitProvider {

	private final PendingPasswordChange dues;

	private final PasswordSignIn signIn;

	private final PasswordRegistration passwordRegistration;

	private final PasswordReset change;

	public PasswordProvider(ProviderDescriptor descriptor, PasswordAccounts passwordAccounts, AccountRateLimiter limits,
			PasswordSignIn signIn, PasswordRegistration passwordRegistration, PasswordReset change) {
		super(descriptor);
		this.dues = new PendingPasswordChange(passwordAccounts, limits);
		this.signIn = signIn;
		this.passwordRegistration = passwordRegistration;
		this.change = change;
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
		return step.equals("register") ? this.passwordRegistration.serve(flow) : this.change.serve(flow);
	}

	@Override
	public void commit(Map<String, String> owed) {
		this.dues.commit(owed);
	}

	@Override
	public void onSubjectAccepted(Map<String, String> owed, String subject) {
		this.dues.onSubjectAccepted(owed, subject);
	}

	@Override
	public Map<String, String> afterCommit(Map<String, String> owed) {
		return this.dues.afterCommit(owed);
	}

	@Override
	public void onSessionStored(Map<String, String> owed, String subject) {
		this.dues.onSessionStored(owed, subject);
	}

	@Override
	public boolean isStillValid(Map<String, String> owed) {
		return this.dues.isStillValid(owed);
	}

	@Override
	public Invalidation invalidation() {
		return this.dues.invalidation();
	}

}
