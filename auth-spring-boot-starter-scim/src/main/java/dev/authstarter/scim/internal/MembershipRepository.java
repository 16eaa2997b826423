package dev.authstarter.scim.internal;

import java.util.List;

import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;

/**
 * Stores each membership as an entry of its own, under the group and under the user, so
 * that one change costs the same in a group of any size. The user's entry, which may
 * grant access, is removed first and added last.
 */
record MembershipRepository(AuthStore store) {

	private static final String BY_GROUP = "scim-member";

	private static final String BY_USER = "scim-membership";

	boolean hasJoined(String groupId, String userId) {
		return this.store.get(new StoreKey(BY_USER, userId, groupId)).isPresent();
	}

	List<String> memberIdsOf(String groupId) {
		return names(BY_GROUP, groupId);
	}

	List<String> groupIdsOf(String userId) {
		return names(BY_USER, userId);
	}

	void add(String groupId, String userId) {
		this.store.putIfAbsent(new StoreKey(BY_GROUP, groupId, userId), "", AuthStore.NEVER);
		this.store.putIfAbsent(new StoreKey(BY_USER, userId, groupId), "", AuthStore.NEVER);
	}

	void remove(String groupId, String userId) {
		this.store.take(new StoreKey(BY_USER, userId, groupId));
		this.store.take(new StoreKey(BY_GROUP, groupId, userId));
	}

	private List<String> names(String kind, String owner) {
		return this.store.list(kind, owner).stream().map((entry) -> entry.key().name()).sorted().toList();
	}

}
