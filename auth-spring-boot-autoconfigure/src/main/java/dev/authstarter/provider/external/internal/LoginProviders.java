package dev.authstarter.provider.external.internal;

import java.util.List;

import dev.authstarter.internal.LogText;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.UserStoreProvider;

import org.springframework.util.Assert;

/** Decides which provider an application's identity belongs to. */
record LoginProviders(ProviderRegistry registry) {

	/** Asks no {@code ProviderResolver}, so it can run at start-up. */
	void checkName(String name) {
		Assert.isTrue(ProviderRegistry.isValidName(name) && !name.equals(ProviderRegistry.CLIENT_CREDENTIALS),
				() -> "'%s' cannot be the provider of a login. Use another name, of up to 64 letters, digits, '_' and '-'"
					.formatted(LogText.of(name)));
		Assert.isTrue(this.registry.findBean(name).map(UserStoreProvider.class::isInstance).orElse(true),
				() -> taken(name));
	}

	Provider require(String name) {
		checkName(name);
		return this.registry.findBean(name).orElseGet(() -> {
			Assert.isTrue(this.registry.find(name).isEmpty(), () -> taken(name));
			return ExternalProvider.undeclared(name);
		});
	}

	private static String taken(String name) {
		return ("A login cannot have the provider '%s', because its users would pass for that provider's. "
				+ "Use another name, or that of a provider of type 'external' or 'spring-security'")
			.formatted(name);
	}

	boolean allowsCrossSitePost(String name) {
		return this.registry.findBean(name).orElse(null) instanceof ExternalProvider external
				&& external.allowsCrossSitePost();
	}

	/** The names of the {@code spring-security} providers. */
	List<String> userStores() {
		return this.registry.all()
			.stream()
			.filter((provider) -> provider instanceof UserStoreProvider && !(provider instanceof ExternalProvider))
			.map(Provider::name)
			.toList();
	}

	/** Whether a user name has the form of another session's {@code getName()}. */
	boolean looksLikeSubject(String username) {
		return this.registry.isSubjectPrefix(username.substring(0, Math.max(0, username.indexOf(':'))));
	}

	/** The store's own identity for a user name. */
	static Identity loadUser(Provider store, String username) {
		return ((UserStoreProvider) store).reload(Identity.withSubject(username).provider(store.name()).build())
			.orElseThrow(UserStoreProvider::userNotActive);
	}

}
