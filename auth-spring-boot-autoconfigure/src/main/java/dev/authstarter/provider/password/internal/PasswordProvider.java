package dev.authstarter.provider.password.internal;

import java.util.Set;

import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.internal.LabelledProvider;
import dev.authstarter.signin.internal.ProviderLabel;

/** Signs in by email and password, with routes beside it to register and to reset. */
public final class PasswordProvider extends LabelledProvider {

	private final PasswordSignIn signIn;

	private final Registration registration;

	private final PasswordChange change;

	public PasswordProvider(ProviderLabel label, PasswordSignIn signIn, Registration registration,
			PasswordChange change) {
		super(label);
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

}
