package dev.authstarter.web.internal.mvc;

import java.beans.PropertyDescriptor;
import java.util.Locale;
import java.util.stream.Stream;

import dev.authstarter.session.internal.SessionAuthentication;
import org.jspecify.annotations.Nullable;
import org.thymeleaf.IEngineConfiguration;
import org.thymeleaf.spring6.view.AbstractThymeleafView;
import org.thymeleaf.spring6.view.ThymeleafViewResolver;

import org.springframework.beans.BeanUtils;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.PropertyAccessorFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.servlet.View;

/**
 * Makes Boot's Thymeleaf view resolver skip views that have no template. It exists only
 * because the starter brings Thymeleaf, and would otherwise claim the application's
 * static pages and JSPs. It also loads a session's user before a page that may need it.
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

		/**
		 * The security dialect asks for the principal in the middle of a page, when it is
		 * too late for a redirect or a 503.
		 */
		@Override
		public @Nullable View resolveViewName(String name, Locale locale) throws Exception {
			View view = super.resolveViewName(name, locale);
			if (view instanceof AbstractThymeleafView
					&& SecurityContextHolder.getContext().getAuthentication() instanceof SessionAuthentication session
					&& session.loadsPrincipal() && hasSecurityDialect()) {
				session.getPrincipal();
			}
			return view;
		}

		private boolean hasSecurityDialect() {
			return getTemplateEngine().getConfiguration()
				.getDialects()
				.stream()
				.anyMatch((dialect) -> "SpringSecurity".equals(dialect.getName()));
		}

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
