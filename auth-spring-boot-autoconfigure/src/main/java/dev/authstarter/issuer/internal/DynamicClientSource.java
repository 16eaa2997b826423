package dev.authstarter.issuer.internal;

import java.util.Optional;

import jakarta.servlet.http.HttpServletRequest;

/** Finds clients that are not listed, such as those that have registered themselves. */
public interface DynamicClientSource {

	/**
	 * Whether the id has this source's form. An unregistered client cannot use it then.
	 */
	boolean supports(String id);

	/**
	 * Empty if the id is reserved for something else.
	 * @throws OAuthException with the cause, if there is no such client
	 */
	Optional<Client> find(String id, HttpServletRequest request);

}
