package dev.authstarter.scim;

import java.util.List;
import java.util.Optional;

import dev.authstarter.signin.Identity;

/**
 * Reads the users and groups that each connection's SCIM client has provisioned.
 *
 * <pre class="code">
 * boolean admin = directory.findUser(signIn.identity())
 *     .map(directory::groupsOf)
 *     .orElse(List.of())
 *     .stream()
 *     .anyMatch((group) -&gt; group.displayName().equals("Administrators"));
 * </pre>
 * <p>
 * A customer chooses their own groups and attributes, so these must never grant access to
 * another customer's data. Each call reads the store, and throws
 * {@link dev.authstarter.store.StoreUnavailableException StoreUnavailableException} if
 * that is unavailable.
 * <p>
 * Inject this bean. It exists while enterprise connections are on. Only the starter
 * implements it.
 */
public interface Directory {

	/** Returns the user with this SCIM id, whether active or not. */
	Optional<DirectoryUser> findUser(String connection, String id);

	/**
	 * Returns the user who has signed in with this identity: through their connection, or
	 * by another method that has verified their address.
	 */
	Optional<DirectoryUser> findUser(Identity identity);

	/** Returns the user with this {@code userName}, ignoring case. */
	Optional<DirectoryUser> findUserByName(String connection, String userName);

	/**
	 * Returns a page of users, oldest first.
	 * @param connection the connection's id
	 * @param offset how many to skip
	 * @param limit how many to return at most
	 */
	List<DirectoryUser> listUsers(String connection, int offset, int limit);

	/** Returns the group with this SCIM id. */
	Optional<DirectoryGroup> findGroup(String connection, String id);

	/** Returns a page of groups, as {@link #listUsers} does of users. */
	List<DirectoryGroup> listGroups(String connection, int offset, int limit);

	/** Returns the user's groups, ordered by name. */
	List<DirectoryGroup> groupsOf(DirectoryUser user);

	/** Returns the SCIM ids of the group's members, including inactive ones. */
	List<String> memberIdsOf(DirectoryGroup group);

}
