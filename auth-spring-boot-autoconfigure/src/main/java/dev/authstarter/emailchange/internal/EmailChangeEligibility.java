package dev.authstarter.emailchange.internal;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.account.internal.ManagedAddresses;
import dev.authstarter.account.internal.ResolvedAccount.ProviderIdentity;
import dev.authstarter.message.Message;
import dev.authstarter.session.IdentitySession;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.StoredIdentity;

/** Finds the address that a session may change, and decides whether it may. */
record EmailChangeEligibility(AccountResolver accounts, AddressProviders providers, SessionCodec codec,
		List<ManagedAddresses> managed) {

	/**
	 * The address with which the user signs in by link, code or password. If the account
	 * has several, it is that of this session. An address that only another provider has
	 * reported must be changed there.
	 */
	Optional<String> currentAddress(SessionRow session) {
		if (session.actsForAnotherSubject() || !this.codec.hasStableSubject(session)) {
			return Optional.empty();
		}
		List<String> addresses = identitiesOf(session).map(ProviderIdentity::subject).distinct().toList();
		return StoredIdentity.of(session)
			.map(StoredIdentity::email)
			.filter(addresses::contains)
			.or(() -> (addresses.size() == 1) ? Optional.of(addresses.get(0)) : Optional.empty());
	}

	/**
	 * False if the subject, or the factors of the built-in session type, depend on the
	 * address, or if an organisation assigned it.
	 */
	boolean isChangeable(SessionRow session, String address) {
		return !isManaged(address) && !session.subject().toLowerCase(Locale.ROOT).contains(address)
				&& !(this.codec.decode(session.type(), session.properties()).orElse(null) instanceof IdentitySession);
	}

	/** Returns the current address, or throws if it cannot be changed. */
	String requireChangeable(SessionRow session) {
		String address = currentAddress(session).orElseThrow(() -> new SignInException(EmailChangeErrors.NOT_CHANGEABLE,
				"The session did not sign in with an email address by link, code or password, and its account does not have exactly one such address"));
		if (isManaged(address)) {
			throw new SignInException(EmailChangeErrors.NOT_CHANGEABLE,
					"The email address is in the domain of an enterprise connection");
		}
		if (!isChangeable(session, address)) {
			throw new SignInException(EmailChangeErrors.NOT_CHANGEABLE,
					"The account depends on its email address. Have the SignInHandler return a session record of your own, whose subject is a permanent user id");
		}
		if (isShared(address, session.subject())) {
			throw new SignInException(EmailChangeErrors.SHARED,
					"The SignInHandler has returned another subject for the same email address, whose password and passkeys would stop working");
		}
		return address;
	}

	/**
	 * Whether every provider that the account has used with its address accepts the new
	 * one.
	 */
	boolean accepts(SessionRow session, String from, Address to) {
		return !isManaged(to.value()) && identitiesOf(session).filter((identity) -> identity.subject().equals(from))
			.allMatch((identity) -> this.providers.accepts(identity.provider(), to));
	}

	private boolean isManaged(String address) {
		return this.managed.stream().anyMatch((addresses) -> addresses.contains(address));
	}

	private boolean isShared(String address, String subject) {
		return this.accounts.findSubjectsByAddress(address)
			.stream()
			.filter((other) -> !other.equals(subject) && !this.codec.isHashedSubject(other))
			.flatMap((other) -> this.accounts.resolve(other).identities().stream())
			.anyMatch((identity) -> isEmailIdentity(identity) && identity.subject().equals(address));
	}

	/** Includes the session's own, since a session may be older than the index. */
	private Stream<ProviderIdentity> identitiesOf(SessionRow session) {
		Stream<ProviderIdentity> own = StoredIdentity.of(session)
			.stream()
			.map((identity) -> new ProviderIdentity(identity.provider(), identity.subject()));
		return Stream.concat(own, this.accounts.resolve(session.subject()).identities().stream())
			.filter(this::isEmailIdentity);
	}

	private boolean isEmailIdentity(ProviderIdentity identity) {
		return this.providers.contains(identity.provider())
				&& Address.ofNormalised(identity.subject()).channel() == Message.Channel.EMAIL;
	}

}
