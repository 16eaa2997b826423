package dev.authstarter.scim.internal;

import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.internal.EnterpriseUser;
import dev.authstarter.enterprise.internal.Provisioning;
import dev.authstarter.enterprise.internal.StoreLocks;
import dev.authstarter.scim.DirectoryGroup;
import dev.authstarter.scim.DirectoryUser;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * Changes users. Access ends before the listeners are called, and is granted only after
 * they have agreed. The user is stored last, so that the client repeats whatever fails.
 */
record UserService(ResourceRepository resources, MembershipRepository memberships, Provisioning provisioning,
		DirectoryListeners listeners, DirectoryViews views, StoreLocks locks,
		AuthClock clock) implements ResourceService {

	private static final ResourceType USER = ResourceType.USER;

	private static final String ACTIVE = "active";

	@Override
	public Resource create(Connection connection, ObjectNode body) {
		ObjectNode attributes = AttributeNormalizer.validate(USER, AttributeNormalizer.normalize(USER, body));
		attributes.put(ACTIVE, attributes.path(ACTIVE).booleanValue(true));
		Resource user = Resource.create(connection.id(), USER, attributes, this.clock.get().instant());
		return withUniqueNames(connection, user, () -> {
			this.listeners.call((listener) -> listener.userCreated(this.views.user(connection, user)));
			return this.resources.add(provision(connection, null, user, statusOf(user)));
		});
	}

	@Override
	public Resource replace(Connection connection, String id, ObjectNode body) {
		return update(connection, id, (before) -> AttributeNormalizer.normalize(USER, body));
	}

	@Override
	public Resource patch(Connection connection, String id, List<Operation> operations) {
		return update(connection, id,
				(before) -> AttributePatcher.apply(USER, id, before.deepCopy().without(ACTIVE), operations));
	}

	/**
	 * Only a request that itself sets {@code active} restores access. The stored value
	 * may still be true after a deactivation whose listener failed.
	 */
	private Resource update(Connection connection, String id, UnaryOperator<ObjectNode> change) {
		return withUser(connection, id, (before) -> {
			ObjectNode attributes = AttributeNormalizer.validate(USER, change.apply(before.attributes()));
			boolean setsActive = attributes.has(ACTIVE);
			attributes.put(ACTIVE, attributes.path(ACTIVE).booleanValue(before.active()));
			Resource after = attributes.equals(before.attributes()) ? before
					: before.with(attributes, this.clock.get().instant());
			return withUniqueNames(connection, after, () -> this.resources.update(before, isAnotherPerson(before, after)
					? reassign(connection, before, after) : change(connection, before, after, setsActive)));
		});
	}

	private Resource change(Connection connection, Resource before, Resource after, boolean setsActive) {
		if (!after.active()) {
			Resource deactivated = provision(connection, before, after, EnterpriseUser.Status.INACTIVE);
			notifyOfUpdate(connection, before, deactivated);
			return deactivated;
		}
		notifyOfUpdate(connection, before, after);
		return provision(connection, before, after, setsActive ? EnterpriseUser.Status.ACTIVE : null);
	}

	private void notifyOfUpdate(Connection connection, Resource before, Resource after) {
		DirectoryUser user = this.views.user(connection, after);
		this.listeners.call((listener) -> {
			if (!before.attributes().equals(after.attributes())) {
				listener.userUpdated(this.views.user(connection, before), user);
			}
			if (before.active() && !after.active()) {
				listener.userDeactivated(user);
			}
			if (!before.active() && after.active()) {
				listener.userReactivated(user);
			}
		});
	}

	/**
	 * Okta never deletes. For a new hire with a leaver's user name, it finds the leaver
	 * and reactivates them.
	 */
	private static boolean isAnotherPerson(Resource before, Resource after) {
		return !before.active() && after.active() && before.externalId().isPresent() && after.externalId().isPresent()
				&& !before.externalId().equals(after.externalId());
	}

	private Resource reassign(Connection connection, Resource before, Resource after) {
		Resource successor = after.withUserId(null);
		List<String> groupIds = notifyOfDeletion(connection, before);
		this.listeners.call((listener) -> listener.userCreated(this.views.user(connection, successor)));
		provision(connection, before, before, EnterpriseUser.Status.DELETED);
		groupIds.forEach((groupId) -> this.memberships.remove(groupId, before.id()));
		return provision(connection, null, successor, EnterpriseUser.Status.ACTIVE);
	}

	@Override
	public void delete(Connection connection, String id) {
		withUser(connection, id, (user) -> {
			provision(connection, user, user, EnterpriseUser.Status.DELETED);
			notifyOfDeletion(connection, user).forEach((groupId) -> this.memberships.remove(groupId, id));
			this.resources.delete(user);
			return user;
		});
	}

	/** Returns the ids of the user's groups. */
	private List<String> notifyOfDeletion(Connection connection, Resource before) {
		DirectoryUser user = this.views.user(connection,
				before.with(before.attributes().deepCopy().put(ACTIVE, false), before.lastModified()));
		List<String> groupIds = this.memberships.groupIdsOf(before.id());
		List<DirectoryGroup> groups = this.resources.findAll(connection.id(), ResourceType.GROUP, groupIds.stream())
			.map(DirectoryViews::group)
			.toList();
		this.listeners.call((listener) -> {
			if (before.active()) {
				listener.userDeactivated(user);
			}
			groups.forEach((group) -> listener.memberRemoved(group, user));
			listener.userDeleted(user);
		});
		return groupIds;
	}

	private Resource provision(Connection connection, @Nullable Resource before, Resource after,
			EnterpriseUser.@Nullable Status status) {
		List<String> addresses = after.addressesIn(connection);
		List<String> former = (before != null) ? before.addressesIn(connection) : List.of();
		boolean renamed = before != null && !(former.equals(addresses) && before.name().equalsIgnoreCase(after.name()));
		return after.withUserId(this.provisioning.apply(new Provisioning.Change(connection.id(), after.id(),
				after.userId(), former, addresses, status, before == null || before.active(), renamed,
				(id) -> !id.equals(after.id()) && this.resources.findById(connection.id(), USER, id).isPresent())));
	}

	private static EnterpriseUser.Status statusOf(Resource user) {
		return user.active() ? EnterpriseUser.Status.ACTIVE : EnterpriseUser.Status.INACTIVE;
	}

	private Resource withUser(Connection connection, String id, UnaryOperator<Resource> work) {
		return this.locks.call(List.of(ResourceRepository.lockOf(connection.id(), USER, id)),
				() -> work.apply(this.resources.require(connection.id(), USER, id)));
	}

	/** A sign-in could not tell two active users with one address apart. */
	private Resource withUniqueNames(Connection connection, Resource user, Supplier<Resource> work) {
		List<String> addresses = user.addressesIn(connection);
		List<String> names = Stream.concat(Stream.of(user.name()), addresses.stream())
			.map((name) -> ResourceRepository.nameLockOf(connection.id(), USER, name))
			.toList();
		return this.locks.call(names, () -> {
			this.resources.requireUniqueName(user);
			for (String address : user.active() ? addresses : List.<String>of()) {
				if (this.resources.findByAddress(connection, address)
					.stream()
					.anyMatch((other) -> other.active() && !other.id().equals(user.id()))) {
					throw ScimError
						.conflict("Another active User has %s as their userName or primary email".formatted(address));
				}
			}
			return work.get();
		});
	}

}
