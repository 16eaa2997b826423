package dev.authstarter.authorizedclient.internal;

import java.util.function.Supplier;

import dev.authstarter.internal.LogText;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.security.oauth2.client.OAuth2AuthorizeRequest;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClientManager;
import org.springframework.util.Assert;
import org.springframework.util.function.SingletonSupplier;

/**
 * Serves the providers that store tokens, and passes other registration ids to the
 * application's manager. Both are resolved at first use, because Spring MVC's
 * configuration depends on this bean.
 */
final class RoutingAuthorizedClientManager implements OAuth2AuthorizedClientManager {

	private final String delegateName;

	private final BeanFactory beans;

	private final Supplier<DefaultProviderAuthorizedClients> stored;

	/**
	 * Creates the manager.
	 * @param delegateName the bean name of the application's manager; empty if it has
	 * none
	 */
	RoutingAuthorizedClientManager(String delegateName, BeanFactory beans) {
		this.delegateName = delegateName;
		this.beans = beans;
		this.stored = SingletonSupplier.of(() -> beans.getBean(DefaultProviderAuthorizedClients.class));
	}

	/**
	 * An authorized client in the request is ignored, since only the store is current.
	 */
	@Override
	public @Nullable OAuth2AuthorizedClient authorize(OAuth2AuthorizeRequest request) {
		String id = request.getClientRegistrationId();
		if (this.stored.get().supports(id)) {
			return this.stored.get().authorize(id, request.getPrincipal());
		}
		Assert.hasLength(this.delegateName,
				() -> "No tokens are stored for '%1$s'. If it is a provider, set auth.providers.%1$s.store-tokens to true"
					.formatted(LogText.of(id)));
		return this.beans.getBean(this.delegateName, OAuth2AuthorizedClientManager.class).authorize(request);
	}

}
