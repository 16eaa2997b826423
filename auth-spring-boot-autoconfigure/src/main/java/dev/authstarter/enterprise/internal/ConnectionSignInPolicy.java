package dev.authstarter.enterprise.internal;

import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInPolicy;
import dev.authstarter.signin.internal.ProviderRegistry;

/** Applies the {@link AccessRules} before a message is sent, and before the handler. */
record ConnectionSignInPolicy(AccessRules rules, ConnectionRegistry connections) implements SignInPolicy {

	@Override
	public void beforeSend(Flow flow, String address) {
		this.connections.findEnforcedFor(address).ifPresent((connection) -> {
			throw AccessRules.ssoRequired(connection, address);
		});
	}

	/** A passkey has the identity with which it was added, but is another method. */
	@Override
	public void check(SignIn signIn) {
		Identity identity = signIn.identity();
		String connection = ConnectionState.idOf(identity.provider())
			.filter((id) -> signIn.passkeySubject().isEmpty())
			.orElse(null);
		this.rules.check(new AccessRules.Access(connection, FederatedSession.of(identity.claims()).orElse(null),
				identity.email().orElse(null), signIn.passkeySubject().orElse(null),
				!identity.provider().equals(ProviderRegistry.CLIENT_CREDENTIALS)));
	}

}
