package dev.authstarter.issuer.internal.client;

import jakarta.servlet.http.HttpServletRequest;

/** One way in which clients that are not listed make themselves known. */
public interface DynamicClientSource {

	/** Whether an id has this way's form. No unlisted client can have it then. */
	boolean supports(String id);

	/** Throws {@code invalid_client} with the cause if there is no such client. */
	Client find(String id, HttpServletRequest request);

}
