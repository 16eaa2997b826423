package dev.authstarter.issuer;

/**
 * Declare a bean of this type to decide yourself which client may return where:
 *
 * <pre>
 * ClientPolicy clientPolicy(Tenants tenants) {
 *     return (request) -&gt; request.allowedByDefault() || tenants.ownsCallback(request.redirectUri());
 * }
 * </pre>
 *
 * Whoever controls an allowed URI can sign in as each user who is sent there. Secrets,
 * scopes and audiences are still checked against the client's listing.
 */
@FunctionalInterface
public interface ClientPolicy {

	/** False ends the request on a local error page, with status 400. */
	boolean allows(ClientRequest request);

}
