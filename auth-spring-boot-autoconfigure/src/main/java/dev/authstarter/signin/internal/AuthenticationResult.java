package dev.authstarter.signin.internal;

import java.time.Duration;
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
 * A provider's last word.
 *
 * @param amr how the identity was proven; empty if the provider does not say
 * @param pendingChanges what a provider that is a {@link DeferredCommitProvider} wants
 * done, as data that can wait at a gate
 * @param storedOrigin set if the identity is from an earlier sign-in, and was not proven
 * anew
 * @param age how long ago another server says that it signed the person in
 */
public record AuthenticationResult(Identity identity, List<String> amr, Map<String, String> pendingChanges,
		@Nullable StoredOrigin storedOrigin, Duration age) implements Outcome {

	/** Among the dues of a sign-in that has reset a password. */
	public static final String RESET = "reset";

	/** Among the dues of a sign-in that has registered one. */
	public static final String REGISTERED = "registered";

	public AuthenticationResult(Identity identity, List<String> amr, Map<String, String> pendingChanges,
			@Nullable StoredOrigin storedOrigin) {
		this(identity, amr, pendingChanges, storedOrigin, Duration.ZERO);
	}

	public AuthenticationResult(Identity identity) {
		this(identity, Duration.ZERO);
	}

	public AuthenticationResult(Identity identity, Duration age) {
		this(identity, List.of(), Map.of(), null, age);
	}

	/** For somebody who has shown that they get the messages of this address. */
	public static AuthenticationResult ofMessageRecipient(Address address, Map<String, String> dues) {
		return new AuthenticationResult(address.proven(),
				List.of((address.channel() == Message.Channel.EMAIL) ? Assurance.EMAIL : Assurance.SMS), dues, null);
	}

	/** The address that was proven here, and not by another server. */
	public Optional<String> provenAddress() {
		return Optional.of(this.identity.subject())
			.filter((any) -> this.storedOrigin == null
					&& !Collections.disjoint(this.amr, Set.of(Assurance.EMAIL, Assurance.SMS, Assurance.PASSWORD)));
	}

	@Override
	public String toString() {
		return "Finish[" + this.identity + "]";
	}

	/**
	 * What is known of the earlier sign-in.
	 *
	 * @param passkeySubject whose passkey recalled it; the handler must give that subject
	 */
	public record StoredOrigin(@Nullable String tenant, @Nullable String passkeySubject) {
	}

}
