package dev.authstarter.signin.internal;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

import dev.authstarter.message.Message;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * The result of a successful authentication.
 *
 * @param amr the authentication methods; empty if the provider does not say
 * @param pendingChanges what a {@link DeferredCommitProvider} will commit or check again
 * @param storedOrigin set if the identity was stored with a passkey
 * @param authTime when an upstream provider authenticated the user; null for now
 */
public record AuthenticationResult(Identity identity, List<String> amr, Map<String, String> pendingChanges,
		@Nullable StoredOrigin storedOrigin, @Nullable Instant authTime) implements Outcome {

	/** The key of a password reset among the pending changes. */
	public static final String RESET = "reset";

	/** The key of a password registration among the pending changes. */
	public static final String REGISTERED = "registered";

	public AuthenticationResult(Identity identity, List<String> amr, Map<String, String> pendingChanges,
			@Nullable StoredOrigin storedOrigin) {
		this(identity, amr, pendingChanges, storedOrigin, null);
	}

	/** For a user who has received a link or code at this address. */
	public static AuthenticationResult ofMessageRecipient(Address address, Map<String, String> pendingChanges) {
		return new AuthenticationResult(address.proven(),
				List.of((address.channel() == Message.Channel.EMAIL) ? Assurance.EMAIL : Assurance.SMS), pendingChanges,
				null);
	}

	/** The address, if the starter itself has just verified it or its password. */
	public Optional<String> provenAddress() {
		boolean proven = this.storedOrigin == null
				&& !Collections.disjoint(this.amr, Set.of(Assurance.EMAIL, Assurance.SMS, Assurance.PASSWORD));
		return proven ? Optional.of(this.identity.subject()) : Optional.empty();
	}

	@Override
	public String toString() {
		return "AuthenticationResult[" + this.identity + "]";
	}

	/**
	 * Where a stored identity came from.
	 *
	 * @param passkeySubject the passkey's owner; the handler must give that subject
	 */
	public record StoredOrigin(@Nullable String tenant, @Nullable String passkeySubject) {
	}

}
