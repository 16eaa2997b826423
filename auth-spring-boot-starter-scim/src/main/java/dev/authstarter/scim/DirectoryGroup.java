package dev.authstarter.scim;

import java.util.Optional;

/**
 * A group that a SCIM client has provisioned. Only the starter implements this interface.
 */
public interface DirectoryGroup {

	/** Returns the id of the group's connection. */
	String connection();

	/** Returns the SCIM id, which the starter assigns. */
	String id();

	/** Returns the name, which is unique within the connection but can change. */
	String displayName();

	/** Returns the SCIM client's own id for the group. */
	Optional<String> externalId();

}
