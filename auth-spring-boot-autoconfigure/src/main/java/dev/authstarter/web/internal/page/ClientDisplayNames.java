package dev.authstarter.web.internal.page;

/**
 * Supplies the name of an OAuth client for a page. Only the issuer role has this bean.
 */
@FunctionalInterface
public interface ClientDisplayNames {

	/** The name that the client is registered with, or else its id. */
	String of(String clientId);

}
