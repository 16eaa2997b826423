package dev.authstarter.provider.password.internal;

import java.util.Map;
import java.util.Set;

import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.internal.Creditor;
import dev.authstarter.signin.internal.LabelledProvider;
import dev.authstarter.signin.internal.ProviderLabel;
import dev.authstarter.signin.internal.limit.Limits;

/** Signs in by email and password, with routes beside it to register and to reset. */
public final class PasswordProvider extends LabelledProvider implements Creditor {

	private final PasswordDues dues;

	private final PasswordSignIn signIn;

	private final Registration registration;

	private final PasswordChange change;

	public PasswordProvider(ProviderLabel label, Accounts accounts, Limits limits, PasswordSignIn signIn,
			Registration registration, PasswordChange change) {
		super(label);
		this.dues = new PasswordDues(accounts, limits);
		this.signIn = signIn;
		this.registration = registration;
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
		return step.equals("register") ? this.registration.serve(flow) : this.change.serve(flow);
	}

	@Override
	public void collect(Map<String, String> owed) {
		this.dues.collect(owed);
	}

	@Override
	public void admitted(Map<String, String> owed, String subject) {
		this.dues.admitted(owed, subject);
	}

	@Override
	public Map<String, String> afterCollection(Map<String, String> owed) {
		return this.dues.afterCollection(owed);
	}

	@Override
	public void sessionStored(Map<String, String> owed, String subject) {
		this.dues.sessionStored(owed, subject);
	}

	@Override
	public boolean stillValid(Map<String, String> owed) {
		return this.dues.stillValid(owed);
	}

	@Override
	public Lapse lapse() {
		return this.dues.lapse();
	}

}
