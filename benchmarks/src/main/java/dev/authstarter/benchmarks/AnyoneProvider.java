package dev.authstarter.benchmarks;

import java.util.Objects;

import dev.authstarter.benchmarks.app.User;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;

/** Signs in whomever the parameter {@code user} names. */
final class AnyoneProvider implements Provider {

	@Override
	public String name() {
		return "anyone";
	}

	@Override
	public Outcome authorize(Flow flow) {
		User user = User.of(Objects.requireNonNull(flow.parameters().get("user")));
		return Outcome.finish(Identity.withSubject(user.id()).provenEmail(user.email()).build());
	}

}
