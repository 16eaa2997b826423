package dev.authstarter.passkey.internal;

import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

import dev.authstarter.factor.internal.Passkey;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.CredentialGenerations;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.StoredCredentialProvider;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.UserStoreProvider;
import org.jspecify.annotations.Nullable;

/**
 * Decides who may register a passkey, and whether a passkey may still sign in. It stands
 * in for the sign-in method that registered it, so it must not outlive that method.
 */
final class PasskeyEligibility {

	private final Set<String> forProviders;

	private final Supplier<ProviderRegistry> providers;

	private final CredentialGenerations generations;

	private final SessionCodec codec;

	PasskeyEligibility(Set<String> forProviders, Supplier<ProviderRegistry> providers,
			CredentialGenerations generations, SessionCodec codec) {
		this.forProviders = forProviders;
		this.providers = providers;
		this.generations = generations;
		this.codec = codec;
	}

	/** The identity that a new passkey would sign in as; empty if none may be added. */
	Optional<StoredIdentity> registrant(SessionRow row) {
		if (row.actsForAnotherSubject() || !this.codec.hasStableSubject(row)) {
			return Optional.empty();
		}
		return StoredIdentity.of(row)
			.filter((identity) -> this.forProviders.contains(identity.provider()) && canCheck(identity));
	}

	/**
	 * A passkey must not sign in a user whose store cannot say that they are disabled.
	 */
	private boolean canCheck(StoredIdentity identity) {
		return !(providerOf(identity) instanceof UserStoreProvider users) || users.canReload(identity.toIdentity());
	}

	/** The generation of the identity's password, if it signs in with one. */
	@Nullable String generationOf(StoredIdentity identity) {
		return (providerOf(identity) instanceof StoredCredentialProvider) ? this.generations.current(identity.subject())
				: null;
	}

	boolean hasSignInMethod(Passkey passkey) {
		StoredIdentity identity = passkey.identity();
		Provider provider = this.forProviders.contains(identity.provider()) ? providerOf(identity) : null;
		if (provider instanceof StoredCredentialProvider passwords) {
			return passwords.hasCredential(identity.subject())
					&& this.generations.isCurrent(identity.subject(), passkey.generation());
		}
		return provider != null && canCheck(identity);
	}

	/** Only an attempt reveals that the application no longer accepts the identity. */
	boolean canSignIn(Passkey passkey) {
		return !passkey.refused() && hasSignInMethod(passkey);
	}

	private @Nullable Provider providerOf(StoredIdentity identity) {
		return this.providers.get().find(identity.provider()).orElse(null);
	}

}
