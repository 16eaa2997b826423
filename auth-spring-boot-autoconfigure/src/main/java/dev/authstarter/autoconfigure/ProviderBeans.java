package dev.authstarter.autoconfigure;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

import dev.authstarter.internal.SetupException;
import dev.authstarter.signin.Provider;

import org.springframework.beans.factory.BeanRegistrar;
import org.springframework.beans.factory.BeanRegistry;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;

/**
 * Registers a {@link Provider} bean for each enabled entry under {@code auth.providers},
 * in their order.
 */
final class ProviderBeans implements BeanRegistrar {

	@Override
	public void register(BeanRegistry registry, Environment environment) {
		Map<String, ProviderProperties> entries = Binder.get(environment)
			.bind("auth.providers", Bindable.mapOf(String.class, ProviderProperties.class))
			.orElse(Map.of());
		entries.forEach((name, settings) -> {
			if (settings.enabled()) {
				registry
					.registerBean("authProvider." + name, Provider.class,
							(bean) -> bean.supplier((context) -> create(new ProviderEntry(name,
									context.bean(AuthProperties.class).providers().getOrDefault(name, settings)),
									context.beanProvider(ProviderFactory.class).stream().toList())));
			}
		});
	}

	private static Provider create(ProviderEntry entry, List<ProviderFactory> factories) {
		return factories.stream()
			.filter((factory) -> factory.types().contains(entry.type()))
			.findFirst()
			.orElseThrow(() -> new SetupException(
					"Provider '%s' has the unknown type '%s'.".formatted(entry.name(), entry.type()),
					"Set %s to one of %s.".formatted(entry.property("type"),
							factories.stream()
								.flatMap((factory) -> factory.types().stream())
								.sorted()
								.collect(Collectors.joining(", ")))))
			.create(entry);
	}

}
