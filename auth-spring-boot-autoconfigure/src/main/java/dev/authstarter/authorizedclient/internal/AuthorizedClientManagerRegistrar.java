package dev.authstarter.authorizedclient.internal;

import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.settings.Settings;

import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.Ordered;
import org.springframework.core.PriorityOrdered;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClientManager;

/**
 * Registers the primary {@link OAuth2AuthorizedClientManager}. A {@code @Bean} method
 * would be too early: Spring Security creates its manager for the application's own
 * registrations only if it finds no other.
 */
final class AuthorizedClientManagerRegistrar implements BeanFactoryPostProcessor, PriorityOrdered {

	private static final String BEAN_NAME = "authStarterAuthorizedClientManager";

	@Override
	public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
		// An ahead-of-time build has already registered it.
		if (beans.containsBeanDefinition(BEAN_NAME)) {
			return;
		}
		String delegate = findDelegate(beans);
		if (isPrimary(delegate, beans)) {
			beans.getBeanDefinition(delegate).setPrimary(false);
			beans.clearMetadataCache();
		}
		RootBeanDefinition manager = new RootBeanDefinition(RoutingAuthorizedClientManager.class);
		manager.getConstructorArgumentValues().addIndexedArgumentValue(0, delegate);
		manager.setPrimary(true);
		((BeanDefinitionRegistry) beans).registerBeanDefinition(BEAN_NAME, manager);
	}

	private static String findDelegate(ConfigurableListableBeanFactory beans) {
		List<String> all = Stream
			.of(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, OAuth2AuthorizedClientManager.class, true,
					false))
			.filter((name) -> !beans.containsBeanDefinition(name)
					|| beans.getBeanDefinition(name).isAutowireCandidate())
			.toList();
		if (all.size() <= 1) {
			return all.isEmpty() ? "" : all.get(0);
		}
		List<String> primary = all.stream().filter((name) -> isPrimary(name, beans)).toList();
		Settings.require(primary.size() == 1,
				"store-tokens passes other registrations to the application's OAuth2AuthorizedClientManager, but there are several: %s."
					.formatted(all),
				"Mark one of the beans as @Primary, and inject the others with @Qualifier.");
		return primary.get(0);
	}

	private static boolean isPrimary(String name, ConfigurableListableBeanFactory beans) {
		return beans.containsBeanDefinition(name) && beans.getBeanDefinition(name).isPrimary();
	}

	/** Runs before a test's {@code @MockitoBean}, which then replaces this manager. */
	@Override
	public int getOrder() {
		return Ordered.LOWEST_PRECEDENCE;
	}

}
