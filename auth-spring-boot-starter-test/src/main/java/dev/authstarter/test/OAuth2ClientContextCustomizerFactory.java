package dev.authstarter.test;

import java.util.List;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.OAuth2ClientRequestPostProcessor;
import org.springframework.test.context.ContextConfigurationAttributes;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.ContextCustomizerFactory;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.handler.MappedInterceptor;

/**
 * Keeps Spring Security's {@code oauth2Client()} and {@code oauth2Login()} working with
 * {@code store-tokens}. They wrap any manager that is not Spring's default one, but
 * enable the wrapper only for a context's first request.
 */
final class OAuth2ClientContextCustomizerFactory implements ContextCustomizerFactory {

	private static final String PREFIX = OAuth2ClientRequestPostProcessor.class.getName()
			+ "$TestOAuth2AuthorizedClient";

	@Override
	public ContextCustomizer createContextCustomizer(Class<?> testClass,
			List<ContextConfigurationAttributes> attributes) {
		return new Customizer();
	}

	private record Customizer() implements ContextCustomizer, HandlerInterceptor {

		@Override
		public void customizeContext(ConfigurableApplicationContext context, MergedContextConfiguration configuration) {
			context.getBeanFactory()
				.registerSingleton("authStarterOAuth2ClientTestInterceptor",
						new MappedInterceptor(new String[0], this));
		}

		@Override
		public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
			if (request.getAttribute(PREFIX + "Repository.ENABLED") != null) {
				request.setAttribute(PREFIX + "Manager.ENABLED", true);
			}
			return true;
		}

	}

}
