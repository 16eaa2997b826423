package dev.authstarter.autoconfigure.internal.provider;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

import dev.authstarter.internal.Site;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.AutofillProvider;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.UserStoreProvider;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextRefreshedEvent;

/** Logs the redirect URIs to register with the providers, once the port is known. */
public final class CallbackUrlLogger implements ApplicationListener<ContextRefreshedEvent> {

	private static final Log logger = LogFactory.getLog(CallbackUrlLogger.class);

	private final AtomicBoolean logged = new AtomicBoolean();

	private final ProviderRegistry providers;

	private final ProviderFactories factories;

	private final Site site;

	public CallbackUrlLogger(ProviderRegistry providers, ProviderFactories factories, Site site) {
		this.providers = providers;
		this.factories = factories;
		this.site = site;
	}

	@Override
	public void onApplicationEvent(ContextRefreshedEvent event) {
		// A management context's refresh comes first, before the main server has its
		// port.
		if (!event.getApplicationContext().containsLocalBean("authStarterSite") || this.logged.getAndSet(true)) {
			return;
		}
		List<String> addressProviders = this.factories.addressProviderNames();
		for (Provider provider : this.providers.all()) {
			if (!addressProviders.contains(provider.name())
					&& !(provider instanceof AutofillProvider || provider instanceof UserStoreProvider)) {
				logger.info("Provider '%s' has the callback URL %s".formatted(provider.name(),
						this.site.route("/" + provider.name() + "/callback")));
			}
		}
		logger.info(this.providers.all().isEmpty()
				? "No sign-in provider is configured, so users cannot sign in. Add a provider under auth.providers"
				: "Sign in at " + this.site.signInUrl());
	}

}
