package dev.authstarter.issuer.internal.client;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.internal.SetupException;
import dev.authstarter.issuer.ClientPolicy;
import dev.authstarter.issuer.ClientRequest;
import dev.authstarter.issuer.ClientResolver;
import dev.authstarter.issuer.ListedClient;
import dev.authstarter.issuer.internal.protocol.RedirectUris;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.util.Assert;

/** Knows the clients, and decides where each may return to. */
public final class ClientRegistry {

	/** No URL, since the issuer's own URL is the audience of its own sessions. */
	private static final Pattern UNLISTED_ID = Pattern.compile("(?!.*:/)[\\x20-\\x7e]{1,128}");

	private final Map<String, ListedClient> configured;

	private final Set<String> audiences;

	private final List<ClientResolver> resolvers;

	private final ClientPolicy policy;

	private final FirstPartyRedirectUris owners;

	private final boolean allowUnregistered;

	private final @Nullable ThirdParties thirdParties;

	public ClientRegistry(List<ListedClient> configured, List<ClientResolver> resolvers, ClientPolicy policy,
			FirstPartyRedirectUris owners, boolean allowUnregistered, @Nullable ThirdParties thirdParties) {
		this.allowUnregistered = allowUnregistered;
		this.thirdParties = thirdParties;
		for (ListedClient client : configured) {
			client.redirectUris()
				.stream()
				.filter((uri) -> owners.isDowngrade(URI.create(uri)))
				.findFirst()
				.ifPresent((uri) -> {
					throw new SetupException(
							"auth.issuer.clients.%s.redirect-uris has '%s', which is plain http.".formatted(client.id(),
									uri),
							"Use https, loopback or an app's own scheme: anyone on the way could read the code.");
				});
		}
		this.configured = configured.stream().collect(Collectors.toMap(ListedClient::id, Function.identity()));
		this.audiences = configured.stream()
			.flatMap((client) -> client.audiences().stream())
			.collect(Collectors.toSet());
		this.resolvers = resolvers;
		this.policy = policy;
		this.owners = owners;
	}

	/** A client that the owner has listed. */
	public Optional<Client> findListed(String id) {
		ListedClient listing = Optional.ofNullable(this.configured.get(id)).or(() -> resolve(id)).orElse(null);
		Assert.state(listing == null || !listing.needsConsent() || this.thirdParties != null,
				"A ClientResolver gave a client that needs consent, but auth.resources is empty");
		return Optional.ofNullable(listing).map((found) -> new Client(id, found));
	}

	/**
	 * Any client. Empty for an id that is not listed and that no other client may have.
	 */
	public Optional<Client> find(String id, HttpServletRequest request) {
		return findListed(id).or(() -> {
			ThirdParties others = this.thirdParties;
			for (DynamicClientSource way : (others != null) ? others.strangers() : List.<DynamicClientSource>of()) {
				if (way.supports(id)) {
					return (isAudience(id) || Objects.requireNonNull(others).isOurs().test(id)) ? Optional.empty()
							: Optional.of(way.find(id, request));
				}
			}
			return unlisted(id);
		});
	}

	/** Any client but a stranger. */
	public Optional<Client> findStatic(String id) {
		return findListed(id).or(() -> unlisted(id));
	}

	private Optional<Client> unlisted(String id) {
		return Optional.of(new Client(id, null)).filter((any) -> UNLISTED_ID.matcher(id).matches() && !isAudience(id));
	}

	private Optional<ListedClient> resolve(String id) {
		// A database may match loosely, and one client must not answer to two ids.
		return resolversFor(id).flatMap((resolver) -> resolver.resolve(id).stream())
			.filter((client) -> client.id().equals(id))
			.findFirst();
	}

	private boolean isAudience(String id) {
		return this.audiences.contains(id) || resolversFor(id).anyMatch((resolver) -> resolver.isAudience(id));
	}

	/**
	 * No client's id has a control character, and PostgreSQL fails a query for one with
	 * NUL.
	 */
	private Stream<ClientResolver> resolversFor(String id) {
		return id.chars().anyMatch(Character::isISOControl) ? Stream.empty() : this.resolvers.stream();
	}

	/**
	 * Whether the client is unregistered, and only a {@link ClientPolicy} can allow it.
	 */
	public boolean isRefusedByDefault(Client client) {
		return client.listing() == null && !this.allowUnregistered;
	}

	public boolean allows(Client client, URI redirectUri, List<String> audiences, HttpServletRequest request) {
		ListedClient listing = client.listing();
		boolean byDefault = (listing != null)
				? listing.redirectUris().stream().anyMatch((listed) -> RedirectUris.matches(listed, redirectUri))
				: this.allowUnregistered && this.owners.contains(redirectUri, request);
		return !this.owners.isDowngrade(redirectUri)
				&& (client.dynamic() == null || !this.owners.isAuthRoute(redirectUri, request))
				&& this.policy.allows(new Asked(client.id(), redirectUri, audiences, request, byDefault));
	}

	/**
	 * Present once third parties are on.
	 *
	 * @param isOurs whether a URL names the issuer, a resource or an audience
	 */
	public record ThirdParties(List<DynamicClientSource> strangers, Predicate<String> isOurs) {
	}

	private record Asked(String clientId, URI redirectUri, List<String> audiences, HttpServletRequest request,
			boolean allowedByDefault) implements ClientRequest {
	}

}
