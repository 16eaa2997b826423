package dev.authstarter.enterprise.internal;

import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;

/**
 * Finds the enterprise user who has just signed in, or adds one. A known login decides.
 * An unknown one belongs to the user who has its address, unless they already have
 * another account at the same identity provider.
 */
record EnterpriseUserMatcher(EnterpriseUserRepository users, AddressOwnership ownership, StoreLocks locks) {

	/** Returns a user who has a subject. */
	EnterpriseUser match(Connection connection, FederatedUser federated) {
		String id = connection.id();
		EnterpriseUser.Login login = new EnterpriseUser.Login(
				this.users.hash(id, "login",
						Json.write(List.of(federated.issuer(), federated.idKind(), federated.id()))),
				Bytes.digest(federated.issuer()), federated.idKind());
		List<String> addresses = federated.addressesIn(connection);
		List<String> hashes = addresses.stream().map((address) -> this.users.addressHash(id, address)).toList();
		return find(id, login, addresses)
			.filter((user) -> login.equals(user.login()) && user.subject() != null && user.aliases().containsAll(hashes)
					&& (user.provisioned() || user.addresses().equals(hashes)))
			.orElseGet(() -> this.locks.call(
					Stream.concat(Stream.of(login.id()), hashes.stream()).map(AddressOwnership::lockOf).toList(),
					() -> {
						EnterpriseUser user = find(id, login, addresses).orElseGet(() -> EnterpriseUser.create(id));
						EnterpriseUser bound = bind(user, login, federated.id(), hashes);
						addresses.forEach((address) -> claim(bound, address));
						return bound;
					}));
	}

	private Optional<EnterpriseUser> find(String connection, EnterpriseUser.Login login, List<String> addresses) {
		Optional<EnterpriseUser> byAddress = Optional.empty();
		for (String address : addresses) {
			Optional<EnterpriseUser> last = this.users.findByAddress(connection, address);
			last.ifPresent(AccessRules::requireActive);
			Optional<EnterpriseUser> available = last.filter((user) -> this.ownership.isUsedBy(user, address))
				.filter((user) -> login.maySucceed(user.login()));
			byAddress = byAddress.or(() -> available);
		}
		Optional<EnterpriseUser> byLogin = this.users.findByAlias(login.id())
			.filter((user) -> login.permanent() || login.equals(user.login()));
		// A SCIM client may delete a user and provision the same person again.
		boolean superseded = byAddress.isPresent() && byLogin.filter(
				(user) -> user.status() == EnterpriseUser.Status.DELETED || (!user.hasAccess() && !login.permanent()))
			.isPresent();
		Optional<EnterpriseUser> found = (byLogin.isEmpty() || superseded) ? byAddress : byLogin;
		found.ifPresent(AccessRules::requireActive);
		return found;
	}

	/** The SCIM client decides what a provisioned user's addresses are. */
	private EnterpriseUser bind(EnterpriseUser user, EnterpriseUser.Login login, String id, List<String> addresses) {
		// Stored first, so that after a failure the retry is this user and gets this
		// subject.
		this.users.putAlias(login.id(), this.users.update(user, (stored) -> stored.withLogin(stored.subject(), login)));
		String subject = Objects.requireNonNullElseGet(user.subject(), () -> newSubject(user, id));
		return this.users.update(user,
				(stored) -> (stored.provisioned() ? stored.withAliases(addresses) : stored.withAddresses(addresses))
					.withLogin(Objects.requireNonNullElse(stored.subject(), subject), login)
					.withAliases(List.of(login.id(), this.users.subjectHash(user.connection(), subject))));
	}

	/** The id at the identity provider, with a suffix if somebody has had it before. */
	private String newSubject(EnterpriseUser user, String id) {
		return this.users.addAlias(this.users.subjectHash(user.connection(), id), user) ? id
				: newSubject(user, id + "~" + HexFormat.of().formatHex(Bytes.random(4)));
	}

	/** An address that another active user still has stays theirs. */
	private void claim(EnterpriseUser user, String address) {
		EnterpriseUser last = this.users.findByAddress(user.connection(), address).orElse(null);
		if (last != null) {
			if (last.id().equals(user.id()) || this.ownership.isUsedBy(last, address)) {
				return;
			}
			this.ownership.release(last, address);
		}
		this.users.putAlias(this.users.addressHash(user.connection(), address), user);
	}

}
