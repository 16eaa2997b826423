package dev.authstarter.enterprise;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * Manages enterprise connections at run time. A change applies on every node at once.
 *
 * <pre class="code">
 * connections.save(Connection.withId("acme")
 *     .domains(List.of("acme.example"))
 *     .samlMetadata(uploadedXml)
 *     .build());
 * String scimToken = connections.createScimToken("acme");
 * </pre>
 * <p>
 * <strong>These methods do not check who calls them,</strong> except that no change is
 * allowed during an impersonation. Whoever saves a connection vouches for its domains, so
 * leave that to your own staff.
 * <p>
 * A refused change throws {@link IllegalArgumentException}, whose message says why and
 * has no secret. So does a change to a connection that does not exist. Every method
 * throws {@link dev.authstarter.store.StoreUnavailableException
 * StoreUnavailableException} if the store is unavailable, and a failed change can be
 * repeated.
 * <p>
 * Inject this bean. It exists if {@code auth.connections} has an entry or
 * {@code auth.enterprise.enabled} is true. Only the starter implements it.
 */
public interface Connections {

	/**
	 * Adds a connection, or replaces the one with its id. A disabled connection stays
	 * disabled.
	 * @throws IllegalArgumentException if a domain is a consumer mail service's or
	 * another connection's, if the id is under {@code auth.connections} or was removed,
	 * if the connection would keep none of its domains, or if its SAML metadata is
	 * unusable
	 */
	void save(Connection connection);

	/** Returns the connection with this id, even if it is disabled. */
	Optional<Connection> find(String id);

	/** Returns the connection that has the domain of this email address. */
	Optional<Connection> findByEmail(String email);

	/** Returns all connections, including those in the settings, ordered by id. */
	List<Connection> list();

	/** Returns whether the connection exists and is not disabled. */
	boolean isEnabled(String id);

	/**
	 * Stops the connection's sign-ins and ends its sessions. It stays enforced, and still
	 * accepts SCIM requests.
	 */
	void disable(String id);

	/**
	 * Allows the connection's sign-ins again. The sessions that were ended do not come
	 * back.
	 */
	void enable(String id);

	/**
	 * Ends the connection's sessions, frees its domains, and deletes its secrets and SCIM
	 * directory. <strong>The id can never be used again,</strong> so that no other
	 * customer inherits its accounts. Deactivated accounts stay deactivated.
	 * @throws IllegalArgumentException if the id is under {@code auth.connections}
	 */
	void remove(String id);

	/**
	 * Returns the URLs to give to the customer's administrator. They depend only on the
	 * id, so the connection need not exist yet.
	 */
	Urls urls(String id);

	/**
	 * Creates a SCIM bearer token, which works alongside the connection's other tokens.
	 * @return the token, which is stored hashed and so cannot be shown again
	 */
	String createScimToken(String id);

	/** Returns the tokens from {@link #createScimToken}, oldest first. */
	List<ScimToken> listScimTokens(String id);

	/** Revokes the SCIM token with this {@link ScimToken#id()}, if there is one. */
	void revokeScimToken(String id, String tokenId);

	/**
	 * Replaces the key with which this application signs the connection's SAML requests
	 * and decrypts its assertions, as after a leak. The customer must then import the
	 * metadata again.
	 */
	void replaceSamlKey(String id);

	/**
	 * The URLs of a connection.
	 *
	 * @param signIn where a link or a portal tile starts a sign-in
	 * @param callback the SAML assertion consumer service (ACS), or the OpenID Connect
	 * redirect URI
	 * @param metadata the SAML metadata, which is also the entity ID and the audience
	 * @param logout the OpenID Connect back-channel logout URI
	 * @param scim the SCIM base URL
	 */
	record Urls(String signIn, String callback, String metadata, String logout, String scim) {
	}

	/**
	 * A SCIM token without its value.
	 *
	 * @param id identifies it for {@link Connections#revokeScimToken}
	 * @param createdAt when it was created
	 */
	record ScimToken(String id, Instant createdAt) {
	}

}
