package dev.authstarter.web.internal.page;

/** Names an OAuth client for a page. There is a bean only in the issuer role. */
@FunctionalInterface
public interface ClientDisplayNames {

	/** The name that the client is registered with, or else its id. */
	String of(String clientId);

}
