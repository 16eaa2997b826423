package dev.authstarter.signin.internal.completion;

import java.util.List;
import java.util.function.Supplier;

import dev.authstarter.session.IdentitySession;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.signin.internal.DefaultSessionFactory;

/**
 * The handler of an application that declares none.
 */
public record DefaultSignInHandler(Supplier<List<DefaultSessionFactory>> factories) implements SignInHandler {

	@Override
	public SignInResult handle(SignIn signIn) {
		Identity identity = signIn.identity();
		return SignInResult.session(this.factories.get()
			.stream()
			.filter((factory) -> !signIn.machine())
			.flatMap((factory) -> factory.recordFor(identity).stream())
			.findFirst()
			.orElseGet(() -> new IdentitySession(identity.provider(), identity.subject(), identity.email().orElse(null),
					identity.name().orElse(null))));
	}

}
