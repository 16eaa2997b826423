package dev.authstarter.issuer;

import java.util.Optional;

/**
 * Declare a bean of this type to look clients up elsewhere, such as in a database. The
 * settings come first. An id that neither knows is an unregistered public client, which a
 * deployed issuer refuses by default.
 */
@FunctionalInterface
public interface ClientResolver {

	/**
	 * Called for each request that involves the client, so cache what is costly.
	 * @param clientId user input; the client must have exactly this id
	 */
	Optional<ListedClient> resolve(String clientId);

	/**
	 * Whether one of your clients is listed for this audience. A client's id becomes its
	 * tokens' audience, so an unlisted client must not take such a name. Override this
	 * unless all your audiences are URLs, which no unlisted client can be named.
	 */
	default boolean isAudience(String name) {
		return false;
	}

}
