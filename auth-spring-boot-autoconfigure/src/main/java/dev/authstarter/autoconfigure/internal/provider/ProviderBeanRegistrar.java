package dev.authstarter.autoconfigure.internal.provider;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.ProviderProperties;
import dev.authstarter.autoconfigure.internal.settings.SettingsBindHandler;
import dev.authstarter.internal.SetupException;
import dev.authstarter.signin.Provider;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.beans.factory.BeanRegistrar;
import org.springframework.beans.factory.BeanRegistry;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;

/**
 * Registers a {@link Provider} bean for each enabled entry under {@code auth.providers},
 * in their order.
 */
public final class ProviderBeanRegistrar implements BeanRegistrar {

	private static final Log logger = LogFactory.getLog(ProviderBeanRegistrar.class);

	@Override
	public void register(BeanRegistry registry, Environment environment) {
		Map<String, ProviderProperties> entries = entries(Binder.get(environment));
		entries.forEach((name, settings) -> {
			if (settings.enabled()) {
				register(registry, new ProviderEntry(name, settings));
			}
		});
	}

	public static Map<String, ProviderProperties> entries(Binder binder) {
		return binder
			.bind("auth.providers", Bindable.mapOf(String.class, ProviderProperties.class),
					new SettingsBindHandler(BindHandler.DEFAULT))
			.orElse(Map.of());
	}

	private static void register(BeanRegistry registry, ProviderEntry entry) {
		String name = entry.name();
		if (entry.isSkipped()) {
			logger.info("Provider '%s' is off until %s is set".formatted(name, entry.property("client-id")));
			return;
		}
		// On the chooser, they come before the application's beans that have no order.
		registry.registerBean("authProvider." + name, Provider.class, (bean) -> bean.order(0).supplier((context) -> {
			ProviderProperties checked = context.bean(AuthProperties.class)
				.providers()
				.getOrDefault(name, entry.settings());
			return create(new ProviderEntry(name, checked),
					context.beanProvider(ProviderFactory.class).stream().toList());
		}));
	}

	private static Provider create(ProviderEntry entry, List<ProviderFactory> factories) {
		return factories.stream()
			.filter((factory) -> factory.types().contains(entry.type()))
			.findFirst()
			.orElseThrow(() -> new SetupException("Provider '%s' has the unknown type '%s'.".formatted(entry
				.name(), entry.type()), "Set %s to one of %s.".formatted(entry.property("type"),
						// The factory of passkeys exists only once a provider has that
						// type.
						Stream.concat(factories.stream().flatMap((factory) -> factory.types().stream()),
								Stream.of("passkey"))
							.distinct()
							.sorted()
							.collect(Collectors.joining(", ")))))
			.create(entry);
	}

}
