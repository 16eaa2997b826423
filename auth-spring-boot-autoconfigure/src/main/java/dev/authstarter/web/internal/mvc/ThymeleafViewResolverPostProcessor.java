package dev.authstarter.web.internal.mvc;

import java.beans.PropertyDescriptor;
import java.util.Locale;
import java.util.stream.Stream;

import org.thymeleaf.IEngineConfiguration;
import org.thymeleaf.spring6.view.AbstractThymeleafView;
import org.thymeleaf.spring6.view.ThymeleafViewResolver;

import org.springframework.beans.BeanUtils;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.PropertyAccessorFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationContext;

/**
 * Makes Boot's Thymeleaf view resolver skip views that have no template. It exists only
 * because the starter brings Thymeleaf, and would otherwise claim the application's
 * static pages and JSPs.
 */
public final class ThymeleafViewResolverPostProcessor implements BeanPostProcessor {

	private final ConfigurableListableBeanFactory beans;

	public ThymeleafViewResolverPostProcessor(ConfigurableListableBeanFactory beans) {
		this.beans = beans;
	}

	@Override
	public Object postProcessAfterInitialization(Object bean, String name) {
		if (bean.getClass() != ThymeleafViewResolver.class || !isAutoConfigured(name)) {
			return bean;
		}
		Resolver resolver = new Resolver();
		BeanWrapper boots = PropertyAccessorFactory.forBeanPropertyAccess(bean);
		String[] unset = Stream.of(boots.getPropertyDescriptors())
			.map(PropertyDescriptor::getName)
			.filter((property) -> boots.isReadableProperty(property) && boots.getPropertyValue(property) == null)
			.toArray(String[]::new);
		BeanUtils.copyProperties(bean, resolver, unset);
		return resolver;
	}

	private boolean isAutoConfigured(String name) {
		return this.beans.containsBeanDefinition(name)
				&& String.valueOf(this.beans.getBeanDefinition(name).getFactoryBeanName())
					.startsWith("org.springframework.boot.");
	}

	private static final class Resolver extends ThymeleafViewResolver {

		@Override
		protected boolean canHandle(String view, Locale locale) {
			return super.canHandle(view, locale) && (view.contains("::") || isViewBean(view) || hasTemplate(view));
		}

		private boolean isViewBean(String view) {
			ApplicationContext context = obtainApplicationContext();
			return context.containsBean(view) && context.isTypeMatch(view, AbstractThymeleafView.class);
		}

		private boolean hasTemplate(String view) {
			IEngineConfiguration engine = getTemplateEngine().getConfiguration();
			return engine.getTemplateResolvers()
				.stream()
				.map((resolver) -> resolver.resolveTemplate(engine, null, view, null))
				.anyMatch((found) -> found != null && found.getTemplateResource().exists());
		}

	}

}
