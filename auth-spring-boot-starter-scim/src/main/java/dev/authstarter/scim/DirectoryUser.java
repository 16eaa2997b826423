package dev.authstarter.scim;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A user whom a SCIM client has provisioned. Its texts come from the customer. Only the
 * starter implements this interface.
 */
public interface DirectoryUser {

	/** Returns the id of the user's connection. */
	String connection();

	/** Returns the SCIM id, which the starter assigns. */
	String id();

	/**
	 * Returns the {@code userName}, which is unique within the connection but can change.
	 */
	String userName();

	/**
	 * Returns the normalised primary address, or else the {@code userName}, if the
	 * connection manages it. An address in any other domain is only in
	 * {@link #attributes()}.
	 */
	Optional<String> email();

	/** Returns the display name, or else the formatted, given and family names. */
	Optional<String> displayName();

	/** Returns the SCIM client's own id for the user. */
	Optional<String> externalId();

	/** Returns whether the user may sign in. */
	boolean active();

	/**
	 * Returns the subjects of the sessions that the user has had through the connection.
	 * Once they have been deactivated, it includes every other subject that has their
	 * address.
	 */
	List<String> subjects();

	/**
	 * Returns the attributes as the client wrote them, without a password. An extension's
	 * attributes are under its URN.
	 */
	Map<String, Object> attributes();

}
