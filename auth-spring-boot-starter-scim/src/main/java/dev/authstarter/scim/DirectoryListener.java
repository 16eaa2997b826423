package dev.authstarter.scim;

/**
 * Is told of each change that a SCIM client makes. Declare a bean and override the
 * methods that you need.
 *
 * <pre class="code">
 * &#64;Bean
 * DirectoryListener deleteLeavers(Accounts accounts) {
 *     return new DirectoryListener() {
 *
 *         &#64;Override
 *         public void userDeleted(DirectoryUser user) {
 *             user.subjects().forEach(accounts::delete);
 *         }
 *
 *     };
 * }
 * </pre>
 * <p>
 * The beans are called in their {@code @Order}, on the request's thread, <strong>before
 * the change is stored</strong>. So {@link Directory} still returns the earlier state. If
 * one throws, the client gets status 500 and the directory is unchanged. The client then
 * repeats the request, so every method must be idempotent. A repeated creation has a new
 * id.
 * <p>
 * A deactivation or deletion has ended the user's access before any listener is called,
 * whatever the listener then does.
 */
public interface DirectoryListener {

	/** Called for a new user, who may be inactive, and may have signed in before. */
	default void userCreated(DirectoryUser user) {
	}

	/** Called when any attribute changes, including {@code active}. */
	default void userUpdated(DirectoryUser before, DirectoryUser after) {
	}

	/** Called when an active user is deactivated, or is about to be deleted. */
	default void userDeactivated(DirectoryUser user) {
	}

	/** Called when an inactive user becomes active. */
	default void userReactivated(DirectoryUser user) {
	}

	/**
	 * Called for a deleted user, after they have been removed from their groups. It is
	 * also called, followed by {@link #userCreated} with the same id, when an inactive
	 * user is reactivated with another {@code externalId}, which makes them another
	 * person.
	 */
	default void userDeleted(DirectoryUser user) {
	}

	/** Called for a new group, before its members are added. */
	default void groupCreated(DirectoryGroup group) {
	}

	/** Called when an attribute other than the members changes. */
	default void groupUpdated(DirectoryGroup before, DirectoryGroup after) {
	}

	/** Called for a deleted group, after its members have been removed. */
	default void groupDeleted(DirectoryGroup group) {
	}

	/** Called for each user who joins a group. */
	default void memberAdded(DirectoryGroup group, DirectoryUser user) {
	}

	/** Called for each user who leaves a group. */
	default void memberRemoved(DirectoryGroup group, DirectoryUser user) {
	}

}
