package dev.authstarter.issuer.internal.client;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

import dev.authstarter.issuer.ListedClient;
import dev.authstarter.issuer.internal.protocol.OAuthException;
import dev.authstarter.issuer.internal.protocol.OAuthParameters;
import dev.authstarter.resource.internal.ProtectedResource;
import dev.authstarter.resource.internal.ProtectedResources;

/** Decides which resource (RFC 8707) and which scopes a client gets. */
public final class ResourceRules implements ScopeResolver {

	/** These give access to nothing, so they need no consent. */
	public static final List<String> HARMLESS_SCOPES = List.of("openid", "offline_access");

	/** Those of OpenID's scopes that a third party can be granted. */
	public static final List<String> THIRD_PARTY_OPENID_SCOPES = List.of("openid", "profile", "email",
			"offline_access");

	private static final String INVALID_TARGET = "invalid_target";

	private final ProtectedResources resources;

	public ResourceRules(ProtectedResources resources) {
		this.resources = resources;
	}

	/** A grant with what the request asks for, if the client may have that. */
	public Grant resolve(Grant grant, OAuthParameters parameters, Client client) {
		if (client.isThirdParty()) {
			return askingAsThirdParty(grant, parameters, client);
		}
		if (this.resources.all().isEmpty()) {
			return grant.asking(requestedScopes(parameters), parameters, client);
		}
		Optional<ProtectedResource> named = named(parameters.all("resource"));
		List<String> scopes = named
			.map((found) -> reduced(requestedScopes(parameters), found, scopesFor(client, found)))
			.orElseGet(() -> requestedScopes(parameters));
		Grant asked = grant.asking(scopes, parameters, client);
		// The owner's clients that have nothing to do with the only resource get the
		// tokens that they always got.
		Optional<ProtectedResource> resource = named
			.or(() -> only().filter((found) -> !Collections.disjoint(found.scopes(), asked.scopes())));
		if (resource.filter((found) -> !mayCall(client, found)).isPresent()) {
			throw new OAuthException(INVALID_TARGET,
					"The client is listed for none of the resource's scopes, nor for its URL as an audience");
		}
		return asked.with(Grant.RESOURCE, resource.map(ProtectedResource::url).orElse(null));
	}

	private Grant askingAsThirdParty(Grant grant, OAuthParameters parameters, Client client) {
		// Some clients name the resource as an audience.
		Optional<ProtectedResource> resource = named(Stream
			.concat(parameters.all("resource").stream(),
					parameters.spaceDelimited("audience").stream().filter((audience) -> !audience.equals(client.id())))
			.toList()).or(this::only);
		if (resource.isEmpty() && !this.resources.all().isEmpty()) {
			throw new OAuthException(INVALID_TARGET, "There are several resources here; name one by resource");
		}
		List<String> open = resource.map((found) -> scopesFor(client, found)).orElse(List.of());
		List<String> asked = resource.map((found) -> reduced(requestedScopes(parameters), found, open))
			.orElseGet(() -> requestedScopes(parameters));
		Grant
			.refuseAny(asked,
					(scope) -> open.contains(scope) || Client.OPENID_SCOPES.contains(scope)
							|| isAnotherResources(scope, resource),
					"invalid_scope", "The client cannot have the scope ");
		Stream<String> own = asked.stream().anyMatch(open::contains) ? asked.stream().filter(open::contains)
				: resource.stream().flatMap((found) -> found.defaultScopes().stream()).filter(open::contains);
		return grant
			.withScopes(Stream.concat(own, asked.stream().filter((scope) -> isOpenIdScope(scope, resource))).distinct())
			.with(Grant.RESOURCE, resource.map(ProtectedResource::url).orElse(null));
	}

	private static List<String> requestedScopes(OAuthParameters parameters) {
		return OAuthParameters.split(parameters.get("scope").orElse(null));
	}

	/**
	 * An MCP client asks for what the resource's 401 or metadata names, which cannot
	 * depend on the client. It gets the part that it may have (RFC 6749 §3.3). A request
	 * for nothing but other scopes is left as it is, to be refused.
	 * @param allowed the resource's scopes that the client may have
	 */
	private static List<String> reduced(List<String> requested, ProtectedResource resource, List<String> allowed) {
		Stream<String> kept = requested.stream()
			.filter((scope) -> allowed.contains(scope) || !resource.scopes().contains(scope));
		if (!Collections.disjoint(requested, allowed)) {
			return kept.toList();
		}
		boolean asksForDefaults = !resource.defaultScopes().isEmpty()
				&& requested.containsAll(resource.defaultScopes());
		return (asksForDefaults && !allowed.isEmpty()) ? Stream.concat(allowed.stream(), kept).toList() : requested;
	}

	/**
	 * A resource that has a scope named {@code email} decides by itself who gets that.
	 */
	private static boolean isOpenIdScope(String scope, Optional<ProtectedResource> resource) {
		return HARMLESS_SCOPES.contains(scope) || (THIRD_PARTY_OPENID_SCOPES.contains(scope)
				&& resource.filter((found) -> found.scopes().contains(scope)).isEmpty());
	}

	/** Some clients ask for every scope in the issuer's metadata. */
	private boolean isAnotherResources(String scope, Optional<ProtectedResource> resource) {
		return resource.filter((found) -> !found.scopes().contains(scope)).isPresent()
				&& this.resources.all().stream().anyMatch((other) -> other.scopes().contains(scope));
	}

	/**
	 * At the token endpoint: a grant without what the client has lost since the sign-in.
	 */
	public Grant restrict(Grant grant, OAuthParameters form, Client client) {
		Optional<ProtectedResource> resource = resourceOf(grant)
			.filter((found) -> client.isThirdParty() || mayCall(client, found));
		if (client.isThirdParty() && grant.has(Grant.RESOURCE) && resource.isEmpty()) {
			throw OAuthException.invalidGrant("The resource that it was for is gone");
		}
		if (!this.resources.all().isEmpty()
				&& named(form.all("resource")).filter((named) -> !resource.equals(Optional.of(named)))
					.isPresent()) {
			throw new OAuthException(INVALID_TARGET, "It was granted for another resource");
		}
		List<String> open = resource.map((found) -> scopesFor(client, found)).orElse(List.of());
		return client.isThirdParty() ? grant.withScopes(
				grant.scopes().stream().filter((scope) -> open.contains(scope) || isOpenIdScope(scope, resource)))
				: grant.stillAllowed(client).with(Grant.RESOURCE, resource.map(ProtectedResource::url).orElse(null));
	}

	/**
	 * The scopes of a refresh. A client may repeat those that were left out of its grant:
	 * the resource's that it may not have, and for a third party OpenID's and another
	 * resource's.
	 */
	public List<String> refreshScopes(Grant grant, OAuthParameters form, Client client) {
		List<String> asked = resourceOf(grant)
			.map((resource) -> reduced(requestedScopes(form), resource, scopesFor(client, resource)))
			.orElseGet(() -> requestedScopes(form))
			.stream()
			.filter((scope) -> !grant.isThirdParty() || !isAnotherResources(scope, resourceOf(grant)))
			.toList();
		if (grant.isThirdParty() && Client.OPENID_SCOPES.containsAll(asked)) {
			return List.of();
		}
		return asked.stream()
			.filter((scope) -> !grant.isThirdParty() || grant.scopes().contains(scope)
					|| !Client.OPENID_SCOPES.contains(scope))
			.toList();
	}

	private Optional<ProtectedResource> named(List<String> urls) {
		List<ProtectedResource> named = urls.stream()
			.map((url) -> this.resources.findContaining(url)
				.orElseThrow(() -> new OAuthException(INVALID_TARGET, "resource is not the URL of a resource here")))
			.distinct()
			.toList();
		if (named.size() > 1) {
			throw new OAuthException(INVALID_TARGET, "A token is for one resource; ask for each by itself");
		}
		return named.stream().findFirst();
	}

	private Optional<ProtectedResource> resourceOf(Grant grant) {
		return Optional.ofNullable(grant.get(Grant.RESOURCE)).flatMap(this.resources::findByUrl);
	}

	private Optional<ProtectedResource> only() {
		return this.resources.all().stream().findFirst().filter((any) -> this.resources.all().size() == 1);
	}

	/** Or {@code resource} would be a way round the client's {@code audiences}. */
	private static boolean mayCall(Client client, ProtectedResource resource) {
		ListedClient listing = client.listing();
		return listing != null && (!Collections.disjoint(listing.scopes(), resource.scopes()) || listing.audiences()
			.stream()
			.anyMatch((audience) -> ProtectedResource.canonical(audience).filter(resource.url()::equals).isPresent()));
	}

	/** Only a third party whose listing names no scopes may have all of a resource's. */
	private static List<String> scopesFor(Client client, ProtectedResource resource) {
		Set<String> listed = Optional.ofNullable(client.listing()).map(ListedClient::scopes).orElse(Set.of());
		boolean all = client.isThirdParty() && listed.isEmpty();
		return resource.scopes().stream().filter((scope) -> all || listed.contains(scope)).toList();
	}

}
