package dev.authstarter.enterprise.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;

import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.lifecycle.BestEffort;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Applies what a SCIM client says about a person to their sign-ins and sessions.
 * <p>
 * A deactivation is stored before sessions are revoked, and a new session is checked
 * after it is stored. So one of the two always sees the other.
 */
public final class Provisioning {

	private static final Log logger = LogFactory.getLog(Provisioning.class);

	private final EnterpriseUserRepository users;

	private final SubjectLinkRepository links;

	private final AddressOwnership ownership;

	private final FederatedSessions sessions;

	private final SessionRevoker revoker;

	private final StoreLocks locks;

	private final AuthEvents events;

	Provisioning(EnterpriseUserRepository users, SubjectLinkRepository links, AddressOwnership ownership,
			FederatedSessions sessions, SessionRevoker revoker, StoreLocks locks, AuthEvents events) {
		this.users = users;
		this.links = links;
		this.ownership = ownership;
		this.sessions = sessions;
		this.revoker = revoker;
		this.locks = locks;
		this.events = events;
	}

	/**
	 * Applies a change, and returns the enterprise user's id. The caller makes sure that
	 * no two active SCIM users have one address, and repeats a call that has failed.
	 */
	public String apply(Change change) {
		List<String> hashes = change.addresses()
			.stream()
			.map((address) -> this.users.addressHash(change.connection(), address))
			.toList();
		EnterpriseUser user = this.locks.call(hashes.stream().map(AddressOwnership::lockOf).toList(),
				() -> store(change, hashes));
		if (!user.hasAccess()) {
			endAccess(user, change);
		}
		return user.id();
	}

	private EnterpriseUser store(Change change, List<String> hashes) {
		EnterpriseUser before = findOrCreate(change);
		change.formerAddresses()
			.stream()
			.filter((address) -> !change.addresses().contains(address) && isLastUser(before, address))
			.forEach((address) -> this.ownership.linkAccounts(before, address));
		EnterpriseUser user = this.users.update(before,
				(stored) -> (change.renamed() ? stored.withoutReusableLogin() : stored).withAddresses(hashes)
					.withStatus(Objects.requireNonNullElse(change.status(), stored.status()), change.directoryId()));
		change.addresses().forEach((address) -> claim(user, address));
		if (user.hasAccess() && !before.hasAccess()) {
			publish(AuthEvent.ACCOUNT_UNBLOCKED, user, this.links.subjectsOf(user.id()));
		}
		return user;
	}

	/**
	 * A new SCIM user may have signed in already, or be left from a request that failed.
	 */
	private EnterpriseUser findOrCreate(Change change) {
		if (change.userId() != null) {
			return this.users.findById(change.userId()).orElseGet(() -> EnterpriseUser.create(change.connection()));
		}
		return change.addresses()
			.stream()
			.flatMap((address) -> this.users.findByAddress(change.connection(), address)
				.filter((user) -> user.addresses().contains(this.users.addressHash(change.connection(), address)))
				.stream())
			.filter((user) -> user.status() != EnterpriseUser.Status.DELETED)
			.filter((user) -> user.directoryId() == null || !change.isAnotherUser().test(user.directoryId()))
			.findFirst()
			.orElseGet(() -> EnterpriseUser.create(change.connection()));
	}

	private void claim(EnterpriseUser user, String address) {
		EnterpriseUser last = this.users.findByAddress(user.connection(), address).orElse(null);
		if (last != null) {
			if (last.id().equals(user.id()) || (!user.hasAccess() && last.provisioned())) {
				return;
			}
			if (!this.ownership.isUsedBy(last, address)) {
				this.ownership.release(last, address);
			}
			else if (!last.provisioned()) {
				merge(last, user);
			}
		}
		this.users.putAlias(this.users.addressHash(user.connection(), address), user);
	}

	/**
	 * The person signed in under their new address before the SCIM client reported it.
	 */
	private void merge(EnterpriseUser duplicate, EnterpriseUser user) {
		EnterpriseUser.Login login = duplicate.login();
		String subject = duplicate.subject();
		if (user.subject() == null && subject != null && login != null) {
			List<String> aliases = List.of(login.id(), this.users.subjectHash(user.connection(), subject));
			this.users.update(user, (stored) -> stored.withLogin(subject, login).withAliases(aliases));
			aliases.forEach((alias) -> this.users.putAlias(alias, user));
		}
		this.users.update(duplicate, EnterpriseUser::withoutReusableLogin);
		this.links.subjectsOf(duplicate.id())
			.forEach((linked) -> this.links.add(linked, user.connection(), user.id(), "", (other) -> true));
	}

	private boolean isLastUser(EnterpriseUser user, String address) {
		return this.users.findByAddress(user.connection(), address)
			.filter((last) -> last.id().equals(user.id()))
			.isPresent();
	}

	private void endAccess(EnterpriseUser user, Change change) {
		List<String> subjects = new ArrayList<>();
		BestEffort.runAll(() -> this.sessions.endAllOf(user),
				() -> change.addresses()
					.stream()
					.filter((address) -> isLastUser(user, address))
					.forEach((address) -> this.ownership.linkAccounts(user, address)),
				() -> subjects.addAll(this.links.subjectsOf(user.id())),
				() -> BestEffort.forEach(subjects, (subject) -> this.revoker.revokeByOriginalSubject(subject,
						SessionRevokedEvent.Reason.REVOKED)));
		if (change.deactivates()) {
			publish(AuthEvent.ACCOUNT_BLOCKED, user, subjects);
			if (user.aliases().isEmpty()) {
				logger.warn(("The SCIM user %s of the connection '%s' was deactivated, but matches no sign-in, because "
						+ "neither their userName nor their primary email address is in the connection's domains")
					.formatted(change.directoryId(), change.connection()));
			}
		}
	}

	private void publish(String type, EnterpriseUser user, List<String> subjects) {
		subjects.forEach((subject) -> this.events.success(type)
			.subject(subject)
			.tenant(user.connection())
			.detail("scim")
			.publish());
	}

	/**
	 * A SCIM user as they are after a request.
	 *
	 * @param userId what {@link #apply} returned for them before; null for a new person
	 * @param status null to leave it as it is
	 * @param deactivates whether they were active until now
	 * @param renamed whether their user name or an address has changed
	 * @param isAnotherUser tests whether a SCIM id is that of another user who exists
	 */
	public record Change(String connection, String directoryId, @Nullable String userId, List<String> formerAddresses,
			List<String> addresses, EnterpriseUser.@Nullable Status status, boolean deactivates, boolean renamed,
			Predicate<String> isAnotherUser) {
	}

}
