package dev.authstarter.issuer;

import java.net.URI;
import java.util.List;

import jakarta.servlet.http.HttpServletRequest;

/**
 * An authorization request, as a {@link ClientPolicy} gets it. Only the starter
 * implements it.
 */
public interface ClientRequest {

	/** The {@code client_id}. */
	String clientId();

	/** The {@code redirect_uri}: absolute, with no fragment and no user information. */
	URI redirectUri();

	/** The values of {@code audience}. */
	List<String> audiences();

	/** The request to {@code /authorize}. */
	HttpServletRequest request();

	/**
	 * What the starter would have decided. At a deployed issuer it is false for an
	 * unregistered client, unless {@code auth.issuer.allow-unregistered-clients} is set.
	 */
	boolean allowedByDefault();

}
