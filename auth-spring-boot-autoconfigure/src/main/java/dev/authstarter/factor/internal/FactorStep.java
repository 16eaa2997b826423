package dev.authstarter.factor.internal;

import dev.authstarter.signin.Flow;
import dev.authstarter.signin.internal.completion.BuiltInSignInStep;
import dev.authstarter.web.internal.security.StepUpService;

/** A sign-in step whose pages are at {@code /factor}. */
public abstract class FactorStep implements BuiltInSignInStep {

	private final String name;

	/** The name is stored with a pending sign-in. */
	protected FactorStep(String name) {
		this.name = name;
	}

	@Override
	public final String name() {
		return this.name;
	}

	@Override
	public final String route() {
		return StepUpService.FACTOR_ROUTE;
	}

	public static String action(Flow flow) {
		return flow.posted() ? flow.field("action").orElse("") : "";
	}

}
