package dev.authstarter.issuer.internal;

import java.util.Optional;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.authstarter.internal.Bytes;
import dev.authstarter.issuer.ListedClient;
import dev.authstarter.signin.internal.Limits;
import jakarta.servlet.http.HttpServletRequest;

/** Finds out which client is calling, and whether a session is that client's. */
public final class ClientAuthentication {

	/**
	 * Callers whose last secret was right. They skip the count of guesses, which would
	 * cost each of their requests two writes to the store.
	 */
	private final Cache<String, Boolean> proven = Caffeine.newBuilder()
		.maximumSize(10_000)
		.executor(Runnable::run)
		.build();

	private final Clients clients;

	private final Limits limits;

	public ClientAuthentication(Clients clients, Limits limits) {
		this.clients = clients;
		this.limits = limits;
	}

	/** Empty if the caller names no client. One that has a secret has proven it. */
	Optional<Client> identify(HttpServletRequest request, OAuthParameters form) {
		Credentials credentials = Credentials.of(request, form);
		String id = credentials.clientId();
		String secret = credentials.secret();
		if (id == null && secret == null) {
			return Optional.empty();
		}
		Client client = Optional.ofNullable(id).flatMap(this.clients::find).orElseThrow(ClientAuthentication::refused);
		if ((secret != null) ? !isRight(client, secret, request) : client.confidential()) {
			throw refused();
		}
		return Optional.of(client);
	}

	Client requireSecret(HttpServletRequest request, OAuthParameters form) {
		return identify(request, form).filter(Client::confidential)
			.orElseThrow(() -> OAuthException.invalidClient("This needs a listed client and its secret"));
	}

	/**
	 * The client that a session was issued to, if the caller may act as it. A public
	 * client need not name itself, since OpenAuth's does not when it refreshes.
	 */
	Client holder(Optional<Client> caller, Grant grant) {
		Client client = caller.or(() -> this.clients.find(grant.clientId()))
			.filter((found) -> found.id().equals(grant.clientId()))
			// Or taking a client off the list would free its tokens from its secret.
			.filter((found) -> found.listing() != null || !grant.wasListed())
			.orElseThrow(() -> OAuthException
				.invalidGrant("It was issued to another client, or to one that is no longer listed"));
		if (client.confidential() && caller.isEmpty()) {
			throw refused();
		}
		return client;
	}

	private boolean isRight(Client client, String secret, HttpServletRequest request) {
		String caller = Bytes
			.digest(client.id() + " " + request.getRemoteAddr() + " " + request.getHeader("X-Forwarded-For"));
		Limits.Charge charge = (this.proven.getIfPresent(caller) == null) ? this.limits.request(request) : null;
		ListedClient listing = client.listing();
		if (listing == null || !listing.acceptsSecret(secret)) {
			this.proven.invalidate(caller);
			return false;
		}
		if (charge != null) {
			charge.refund();
			this.proven.put(caller, true);
		}
		return true;
	}

	static OAuthException refused() {
		return OAuthException.invalidClient("The client is unknown, or its secret is missing or wrong");
	}

}
