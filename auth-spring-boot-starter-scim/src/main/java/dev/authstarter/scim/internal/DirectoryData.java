package dev.authstarter.scim.internal;

import java.util.List;
import java.util.Map;

import dev.authstarter.account.AccountData;
import dev.authstarter.enterprise.internal.ConnectionListener;
import dev.authstarter.enterprise.internal.EnterpriseUserRepository;
import dev.authstarter.enterprise.internal.SubjectLinkRepository;
import dev.authstarter.internal.Json;

/**
 * Exports an account's SCIM user, and deletes a removed connection's directory. Deleting
 * an account leaves its SCIM user, which is the customer's to delete.
 */
record DirectoryData(ResourceRepository resources, ResourceOrder order, MembershipRepository memberships,
		SubjectLinkRepository links, EnterpriseUserRepository users) implements AccountData, ConnectionListener {

	@Override
	public Map<String, ?> export(String subject) {
		List<Map<String, Object>> exported = this.links.userIdsOf(subject)
			.stream()
			.flatMap((id) -> this.users.findById(id).flatMap(this.resources::findUser).stream())
			.map((user) -> Json.readObject(Json.write(user.attributes())).orElseThrow())
			.toList();
		return exported.isEmpty() ? Map.of() : Map.of("scimUsers", exported);
	}

	@Override
	public void onRemoved(String id) {
		for (String groupId : this.resources.findAllIds(id, ResourceType.GROUP)) {
			this.memberships.memberIdsOf(groupId).forEach((userId) -> this.memberships.remove(groupId, userId));
		}
		for (ResourceType type : ResourceType.values()) {
			this.resources.findAll(id, type, this.resources.findAllIds(id, type).stream())
				.forEach(this.resources::delete);
			this.order.clear(id, type);
		}
	}

}
