package dev.authstarter.issuer.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.nimbusds.oauth2.sdk.GrantType;
import dev.authstarter.autoconfigure.internal.check.Deployment;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.LogText;
import dev.authstarter.internal.http.ClientAddress;
import dev.authstarter.issuer.ListedClient;
import dev.authstarter.signin.RateLimiter;
import dev.authstarter.signin.internal.limit.IpRateLimiter;
import dev.authstarter.store.StoreUnavailableException;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Authenticates the client that calls an endpoint (RFC 6749 §2.3). */
public final class ClientAuthenticator {

	public static final int MIN_SECRET_LENGTH = 32;

	private static final String CLAIMED_ID = ClientAuthenticator.class.getName() + ".claimedId";

	private static final Log logger = LogFactory.getLog(ClientAuthenticator.class);

	/**
	 * Callers whose last authentication succeeded. They skip the rate limiter, which
	 * would cost each of their requests two store writes.
	 */
	private final Cache<String, Boolean> trustedCallers = Caffeine.newBuilder()
		.maximumSize(10_000)
		.executor(Runnable::run)
		.build();

	private final ClientRegistry clients;

	private final IpRateLimiter limits;

	private final ClientAssertionVerifier assertions;

	private final boolean requireLongSecrets;

	public ClientAuthenticator(ClientRegistry clients, IpRateLimiter limits, ClientAssertionVerifier assertions,
			Deployment deployment) {
		this.requireLongSecrets = deployment.isProduction();
		this.clients = clients;
		this.limits = limits;
		this.assertions = assertions;
	}

	/** Empty if no client is named. A confidential one is authenticated. */
	public Optional<Client> identify(HttpServletRequest request, OAuthParameters form) {
		List<PresentedCredentials> candidates = PresentedCredentials.candidates(request, form);
		Optional<Client> asserted = authenticateByAssertion(candidates, form, request);
		if (asserted.isPresent()) {
			return asserted;
		}
		if (candidates.equals(List.of(new PresentedCredentials(null, null)))) {
			return Optional.empty();
		}
		List<ClaimedClient> claimed = claimedClients(candidates, request);
		if (claimed.isEmpty()) {
			throw authenticationFailed();
		}
		if (claimed.get(0).secret() != null) {
			return Optional.of(authenticateBySecret(claimed, request));
		}
		if (claimed.get(0).client().isConfidential()) {
			throw authenticationFailed();
		}
		return Optional.of(claimed.get(0).client());
	}

	/**
	 * Empty unless there is an assertion and its client has keys. Any other assertion is
	 * ignored.
	 */
	private Optional<Client> authenticateByAssertion(List<PresentedCredentials> candidates, OAuthParameters form,
			HttpServletRequest request) {
		Optional<Client> client = form.all("client_assertion")
			.stream()
			.findFirst()
			.flatMap((assertion) -> Optional.ofNullable(candidates.get(0).clientId())
				.or(() -> ClientAssertionVerifier.claimedId(assertion)))
			.flatMap((id) -> this.clients.find(id, request));
		Optional<ClientKeys> keys = client.map(Client::listing)
			.flatMap(ListedClient::jwkSetUri)
			.map(this.assertions::keysAt)
			.or(() -> client.map(Client::dynamic).map(DynamicClient::keys));
		if (keys.isEmpty()) {
			return Optional.empty();
		}
		if (candidates.get(0).secret() != null) {
			throw OAuthException.invalidRequest("Use only one client id and one client authentication method");
		}
		Client asserting = client.orElseThrow();
		request.setAttribute(CLAIMED_ID, asserting.id());
		Supplier<Client> authentication = () -> {
			this.assertions.verify(asserting.id(), keys.get(), form, request);
			return asserting;
		};
		if (asserting.dynamic() == null) {
			return Optional.of(rateLimited(List.of(asserting.id()), request, authentication));
		}
		// Every assertion is stored for a while, so even a valid one counts against the
		// rate limit.
		RefundableCharges.add(request, this.limits.request(request));
		return Optional.of(authentication.get());
	}

	/** Listed clients take precedence over all others. */
	public List<ClaimedClient> claimedClients(List<PresentedCredentials> candidates, HttpServletRequest request) {
		Map<String, Optional<Client>> found = new HashMap<>();
		List<ClaimedClient> claimed = candidates.stream()
			.flatMap((credentials) -> Optional.ofNullable(credentials.clientId())
				.flatMap((id) -> found.computeIfAbsent(id, (key) -> this.clients.find(key, request)))
				.map((client) -> new ClaimedClient(client, credentials.secret()))
				.stream())
			.toList();
		List<ClaimedClient> listed = claimed.stream()
			.filter((candidate) -> candidate.client().listing() != null)
			.toList();
		List<ClaimedClient> result = listed.isEmpty() ? claimed : listed;
		// An unknown id that comes with a secret may be the secret, in the wrong field.
		result.stream()
			.filter((candidate) -> candidate.secret() == null || !listed.isEmpty()
					|| candidate.client().dynamic() != null)
			.findFirst()
			.ifPresent((candidate) -> request.setAttribute(CLAIMED_ID, candidate.client().id()));
		return result;
	}

	/** The client that the request claimed to be, whether or not it authenticated. */
	static @Nullable String claimedId(HttpServletRequest request) {
		return (String) request.getAttribute(CLAIMED_ID);
	}

	/** Authenticates the caller, which must have opted in to the grant type. */
	public Client authenticate(HttpServletRequest request, OAuthParameters form, GrantType grantType) {
		return identify(request, form).orElseThrow(() -> OAuthException.invalidClient("client_id is missing"))
			.requireGrant(grantType);
	}

	public Client requireConfidential(HttpServletRequest request, OAuthParameters form) {
		return identify(request, form).filter((client) -> client.isConfidential() && client.dynamic() == null)
			.orElseThrow(() -> OAuthException
				.invalidClient("This request requires an authenticated, pre-registered confidential client"));
	}

	/**
	 * The client that a session was issued to, if the caller may act as it. A public
	 * client need not send its id, because OpenAuth's client does not when it refreshes.
	 */
	public Client requireTokenOwner(Optional<Client> caller, Grant grant, HttpServletRequest request) {
		Client client = caller.or(() -> this.clients.find(grant.clientId(), request))
			.filter((found) -> found.id().equals(grant.clientId()))
			// Otherwise, the tokens of a client that was removed would work without its
			// secret.
			.filter((found) -> found.listing() != null || !grant.wasListed())
			// Otherwise, a client that has become a third party would keep getting the
			// record.
			.filter((found) -> found.isThirdParty() == grant.isThirdParty())
			.orElseThrow(() -> OAuthException
				.invalidGrant("The grant was issued to another client, or to a client that is no longer registered"));
		if (client.isConfidential() && caller.isEmpty()) {
			throw authenticationFailed();
		}
		return client;
	}

	/** The request counts as one attempt, however many candidates it has. */
	private Client authenticateBySecret(List<ClaimedClient> claimed, HttpServletRequest request) {
		return rateLimited(claimed.stream().map((candidate) -> candidate.client().id()).distinct().toList(), request,
				() -> claimed.stream()
					.filter(ClaimedClient::hasCorrectSecret)
					.filter(this::hasLongEnoughSecret)
					.findFirst()
					.orElseThrow(ClientAuthenticator::authenticationFailed)
					.client());
	}

	/**
	 * The secrets of a {@code ClientResolver} cannot be checked at start-up. The caller
	 * gets the same error as for a wrong secret, so that a guess is not confirmed.
	 */
	private boolean hasLongEnoughSecret(ClaimedClient candidate) {
		if (this.requireLongSecrets && Objects.requireNonNull(candidate.secret()).length() < MIN_SECRET_LENGTH) {
			logger.warn(
					"Client '%s' was rejected because its secret is shorter than %d characters. Give the client a longer secret"
						.formatted(LogText.of(candidate.client().id()), MIN_SECRET_LENGTH));
			return false;
		}
		return true;
	}

	/** A wrong secret or assertion counts against the caller's IP address. */
	private Client rateLimited(List<String> ids, HttpServletRequest request, Supplier<Client> authentication) {
		String caller = Bytes.digest(ids + " " + ClientAddress.fingerprint(request));
		RateLimiter.Permit permit = (this.trustedCallers.getIfPresent(caller) == null) ? acquireIfPossible(request)
				: null;
		try {
			Client client = authentication.get();
			if (permit != null) {
				permit.refund();
				this.trustedCallers.put(caller, true);
			}
			return client;
		}
		catch (OAuthException ex) {
			if (ex.status() != 503) {
				this.trustedCallers.invalidate(caller);
			}
			else if (permit != null) {
				permit.refund();
			}
			throw ex;
		}
	}

	/**
	 * Null if the store is unavailable for writes, when a client must still be able to
	 * revoke a token.
	 */
	private RateLimiter.@Nullable Permit acquireIfPossible(HttpServletRequest request) {
		try {
			return this.limits.request(request);
		}
		catch (StoreUnavailableException ex) {
			logger.debug("A client authentication attempt could not be counted for rate limiting", ex);
			return null;
		}
	}

	public static OAuthException authenticationFailed() {
		return OAuthException
			.invalidClient("Client authentication failed: the client is unknown, or its secret is missing or wrong");
	}

	/** A client and the secret presented for it, not yet verified. */
	public record ClaimedClient(Client client, @Nullable String secret) {

		boolean hasCorrectSecret() {
			ListedClient listing = this.client.listing();
			return listing != null && this.secret != null && listing.acceptsSecret(this.secret);
		}

		@Override
		public String toString() {
			return "ClaimedClient[" + this.client.id() + "]";
		}

	}

}
