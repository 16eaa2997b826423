package dev.authstarter.authorizedclient.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.Optional;

import dev.authstarter.authorizedclient.ProviderAuthorizedClients;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.internal.LogText;
import dev.authstarter.session.internal.ImpersonationDeniedException;

import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.client.ClientAuthorizationException;
import org.springframework.security.oauth2.client.OAuth2AuthorizationFailureHandler;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.core.OAuth2AccessToken;
import org.springframework.security.oauth2.core.OAuth2ErrorCodes;
import org.springframework.util.Assert;

/** Serves stored tokens as Spring's authorized clients. */
final class DefaultProviderAuthorizedClients implements ProviderAuthorizedClients {

	/**
	 * A 401 does not say which token it is for. This also limits the refreshes for an API
	 * that rejects every token.
	 */
	private static final Duration MIN_AGE_TO_DISCARD = Duration.ofSeconds(30);

	private final TokenProviders providers;

	private final TokenOwnerResolver owners;

	private final TokenRepository repository;

	private final TokenRefreshService refreshes;

	private final Clock clock;

	DefaultProviderAuthorizedClients(TokenProviders providers, TokenOwnerResolver owners, TokenRepository repository,
			TokenRefreshService refreshes, AuthClock clock) {
		this.providers = providers;
		this.owners = owners;
		this.repository = repository;
		this.refreshes = refreshes;
		this.clock = clock.get();
	}

	boolean supports(String registrationId) {
		return this.providers.names().contains(registrationId);
	}

	OAuth2AuthorizedClient authorize(String provider, Authentication principal) {
		ImpersonationDeniedException.throwIfImpersonating("Using a provider's tokens");
		return this.owners.resolve(principal)
			.flatMap((owner) -> find(provider, owner).flatMap((tokens) -> refreshIfNeeded(owner.key(provider), tokens))
				// A sign-in may have replaced the tokens during the refresh.
				.filter((tokens) -> owner.mayUse(provider, tokens) && !tokens.access().isExpired(this.clock.instant()))
				.map((tokens) -> toClient(owner.key(provider), tokens)))
			.orElseThrow(() -> new NoTokensException(provider, principal));
	}

	/**
	 * Another client id may belong to another server, which must not see these tokens.
	 */
	private Optional<StoredTokens> find(String provider, TokenOwner owner) {
		return this.providers.refresher(provider)
			.flatMap((client) -> this.repository.find(owner.key(provider))
				.filter((tokens) -> tokens.account().clientId().equals(client.clientId())))
			.filter((tokens) -> owner.mayUse(provider, tokens));
	}

	private Optional<StoredTokens> refreshIfNeeded(TokenKey key, StoredTokens tokens) {
		if (!tokens.needsRefresh(this.clock.instant())) {
			return Optional.of(tokens);
		}
		try {
			return this.refreshes.refresh(key, this.providers.refresher(key.provider()).orElseThrow());
		}
		catch (RefreshFailedException ex) {
			return Optional.of(this.repository.find(key)
				.filter((current) -> !current.access().isExpired(this.clock.instant()))
				.orElseThrow(() -> ex));
		}
	}

	/** Leaves out the refresh token, which nobody may redeem without the lease. */
	private static OAuth2AuthorizedClient toClient(TokenKey key, StoredTokens tokens) {
		ClientRegistration registration = ClientRegistration.withRegistrationId(key.provider())
			.clientId(tokens.account().clientId())
			.authorizationGrantType(AuthorizationGrantType.REFRESH_TOKEN)
			.clientSettings(ClientRegistration.ClientSettings.builder().requireProofKey(false).build())
			.build();
		StoredAccessToken access = tokens.access();
		return new OAuth2AuthorizedClient(registration, key.subject(),
				new OAuth2AccessToken(OAuth2AccessToken.TokenType.BEARER, access.value(), access.storedAt(),
						access.expiresAt(), new LinkedHashSet<>(access.scopes())));
	}

	@Override
	public boolean contains(String provider, String subject) {
		requireSupported(provider);
		return find(provider, new TokenOwner(subject, true, null))
			.filter((tokens) -> tokens.isUsable(this.clock.instant()))
			.isPresent();
	}

	@Override
	public void remove(String provider, String subject) {
		ImpersonationDeniedException.throwIfImpersonating("ProviderAuthorizedClients.remove");

		requireSupported(provider);
		this.repository.remove(new TokenKey(subject, provider));
	}

	private void requireSupported(String provider) {
		Assert.isTrue(supports(provider), () -> "'%s' is not one of the providers with store-tokens, which are %s"
			.formatted(LogText.of(provider), this.providers.names()));
	}

	@Override
	public OAuth2AuthorizationFailureHandler failureHandler() {
		return (failure, principal, attributes) -> {
			if (failure instanceof ClientAuthorizationException client && supports(client.getClientRegistrationId())
					&& OAuth2ErrorCodes.INVALID_TOKEN.equals(failure.getError().getErrorCode())) {
				this.owners.resolve(principal)
					.ifPresent((owner) -> discardAccessToken(client.getClientRegistrationId(), owner));
			}
		};
	}

	private void discardAccessToken(String provider, TokenOwner owner) {
		Instant latest = this.clock.instant().minus(MIN_AGE_TO_DISCARD);
		this.repository.update(owner.key(provider),
				(tokens) -> (owner.mayUse(provider, tokens) && !tokens.access().storedAt().isAfter(latest))
						? tokens.with(tokens.access().expired()) : tokens);
	}

}
