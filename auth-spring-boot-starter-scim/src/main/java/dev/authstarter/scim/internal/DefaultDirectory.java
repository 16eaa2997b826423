package dev.authstarter.scim.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.Connections;
import dev.authstarter.enterprise.internal.ConnectionState;
import dev.authstarter.enterprise.internal.EnterpriseUserRepository;
import dev.authstarter.scim.Directory;
import dev.authstarter.scim.DirectoryGroup;
import dev.authstarter.scim.DirectoryUser;
import dev.authstarter.signin.Identity;

import org.springframework.util.Assert;

/** {@link Directory} over the stored resources. */
record DefaultDirectory(ResourceRepository resources, MembershipRepository memberships, Connections connections,
		EnterpriseUserRepository users, DirectoryViews views) implements Directory {

	@Override
	public Optional<DirectoryUser> findUser(String connection, String id) {
		return users(connection, this.resources.findById(connection, ResourceType.USER, id).stream()).findFirst();
	}

	@Override
	public Optional<DirectoryUser> findUser(Identity identity) {
		String connection = ConnectionState.idOf(identity.provider()).orElse(null);
		if (connection == null) {
			return identity.email().flatMap(this::findActiveUserByAddress);
		}
		return users(connection,
				this.users.findBySubject(connection, identity.subject()).flatMap(this.resources::findUser).stream())
			.findFirst();
	}

	private Optional<DirectoryUser> findActiveUserByAddress(String address) {
		return this.connections.findByEmail(address)
			.flatMap((connection) -> this.resources.findByAddress(connection, address)
				.stream()
				.filter(Resource::active)
				.findFirst()
				.map((user) -> this.views.user(connection, user)));
	}

	@Override
	public Optional<DirectoryUser> findUserByName(String connection, String userName) {
		return users(connection,
				this.resources.findByIndex(connection, ResourceType.USER, "userName", userName).stream())
			.findFirst();
	}

	@Override
	public List<DirectoryUser> listUsers(String connection, int offset, int limit) {
		return users(connection, page(connection, ResourceType.USER, offset, limit)).toList();
	}

	@Override
	public Optional<DirectoryGroup> findGroup(String connection, String id) {
		return this.resources.findById(connection, ResourceType.GROUP, id).map(DirectoryViews::group);
	}

	@Override
	public List<DirectoryGroup> listGroups(String connection, int offset, int limit) {
		return page(connection, ResourceType.GROUP, offset, limit).map(DirectoryViews::group).toList();
	}

	@Override
	public List<DirectoryGroup> groupsOf(DirectoryUser user) {
		return this.resources
			.findAll(user.connection(), ResourceType.GROUP, this.memberships.groupIdsOf(user.id()).stream())
			.map(DirectoryViews::group)
			.sorted(Comparator.comparing(DirectoryGroup::displayName))
			.toList();
	}

	@Override
	public List<String> memberIdsOf(DirectoryGroup group) {
		return this.memberships.memberIdsOf(group.id());
	}

	private Stream<Resource> page(String connection, ResourceType type, int offset, int limit) {
		Assert.isTrue(offset >= 0 && limit >= 0, "The offset and the limit must not be negative");
		List<String> ids = Connection.isValidId(connection) ? this.resources.findAllIds(connection, type) : List.of();
		return this.resources.findAll(connection, type, ids.stream().skip(offset).limit(limit));
	}

	private Stream<DirectoryUser> users(String connection, Stream<Resource> found) {
		return this.connections.find(connection)
			.map((owner) -> found.map((user) -> this.views.user(owner, user)))
			.orElse(Stream.empty());
	}

}
