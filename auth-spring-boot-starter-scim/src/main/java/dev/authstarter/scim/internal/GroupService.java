package dev.authstarter.scim.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.internal.StoreLocks;
import dev.authstarter.internal.LogText;
import dev.authstarter.scim.DirectoryUser;
import tools.jackson.databind.node.ObjectNode;

/**
 * Changes groups. Nothing is stored until every member is known and the listeners agree.
 */
record GroupService(ResourceRepository resources, MembershipRepository memberships, DirectoryListeners listeners,
		DirectoryViews views, StoreLocks locks, AuthClock clock) implements ResourceService {

	private static final ResourceType GROUP = ResourceType.GROUP;

	/**
	 * The group is stored last, or a client whose request failed would take it for
	 * complete.
	 */
	@Override
	public Resource create(Connection connection, ObjectNode body) {
		MemberChanges members = MemberChanges.of(body);
		Resource group = Resource.create(connection.id(), GROUP,
				AttributeNormalizer.validate(GROUP, AttributeNormalizer.normalize(GROUP, body)),
				this.clock.get().instant());
		return withUniqueName(group, () -> {
			List<String> joining = joining(group, members);
			this.listeners.call((listener) -> listener.groupCreated(DirectoryViews.group(group)));
			changeMembers(connection, group, joining, List.of());
			return this.resources.add(group);
		});
	}

	@Override
	public Resource replace(Connection connection, String id, ObjectNode body) {
		return update(connection, id, MemberChanges.of(body), (before) -> AttributeNormalizer.normalize(GROUP, body));
	}

	@Override
	public Resource patch(Connection connection, String id, List<Operation> operations) {
		MemberChanges members = new MemberChanges();
		List<Operation> others = new ArrayList<>();
		for (Operation operation : operations) {
			if (operation.targets(MemberChanges.ATTRIBUTE)) {
				members.apply(operation);
			}
			else {
				others.add(operation);
			}
		}
		return update(connection, id, members, (before) -> AttributePatcher.apply(GROUP, id, before, others));
	}

	private Resource update(Connection connection, String id, MemberChanges members, UnaryOperator<ObjectNode> change) {
		return withGroup(connection, id, (before) -> {
			Resource after = before.with(AttributeNormalizer.validate(GROUP, change.apply(before.attributes())),
					this.clock.get().instant());
			return withUniqueName(after, () -> {
				List<String> joining = joining(after, members);
				if (!after.attributes().equals(before.attributes())) {
					this.listeners.call((listener) -> listener.groupUpdated(DirectoryViews.group(before),
							DirectoryViews.group(after)));
				}
				changeMembers(connection, after, joining, members.removed(() -> this.memberships.memberIdsOf(id)));
				return this.resources.update(before, after);
			});
		});
	}

	@Override
	public void delete(Connection connection, String id) {
		withGroup(connection, id, (group) -> {
			List<String> memberIds = this.memberships.memberIdsOf(id);
			notifyOfRemoval(connection, group, memberIds);
			this.listeners.call((listener) -> listener.groupDeleted(DirectoryViews.group(group)));
			memberIds.forEach((userId) -> this.memberships.remove(id, userId));
			this.resources.delete(group);
			return group;
		});
	}

	/** Only ids are kept, since a group may have more users than fit in memory. */
	private List<String> joining(Resource group, MemberChanges members) {
		for (String id : members.added()) {
			if (this.resources.findById(group.connection(), ResourceType.USER, id).isEmpty()) {
				throw ScimError
					.invalidValue("The member %s is not a User of this connection".formatted(LogText.of(id)));
			}
		}
		return members.added().stream().filter((id) -> !this.memberships.hasJoined(group.id(), id)).toList();
	}

	private void changeMembers(Connection connection, Resource group, List<String> joining, List<String> removed) {
		List<String> leaving = removed.stream().filter(ResourceRepository::isId).toList();
		notifyOfRemoval(connection, group, leaving);
		users(connection, joining.stream()).forEach(
				(user) -> this.listeners.call((listener) -> listener.memberAdded(DirectoryViews.group(group), user)));
		leaving.forEach((id) -> this.memberships.remove(group.id(), id));
		joining.forEach((id) -> this.memberships.add(group.id(), id));
	}

	private void notifyOfRemoval(Connection connection, Resource group, List<String> ids) {
		users(connection, ids.stream().filter((id) -> this.memberships.hasJoined(group.id(), id))).forEach(
				(user) -> this.listeners.call((listener) -> listener.memberRemoved(DirectoryViews.group(group), user)));
	}

	private Stream<DirectoryUser> users(Connection connection, Stream<String> ids) {
		return this.resources.findAll(connection.id(), ResourceType.USER, ids)
			.map((user) -> this.views.user(connection, user));
	}

	private Resource withGroup(Connection connection, String id, UnaryOperator<Resource> work) {
		return this.locks.call(List.of(ResourceRepository.lockOf(connection.id(), GROUP, id)),
				() -> work.apply(this.resources.require(connection.id(), GROUP, id)));
	}

	private Resource withUniqueName(Resource group, Supplier<Resource> work) {
		return this.locks.call(List.of(ResourceRepository.nameLockOf(group.connection(), GROUP, group.name())), () -> {
			this.resources.requireUniqueName(group);
			return work.get();
		});
	}

}
