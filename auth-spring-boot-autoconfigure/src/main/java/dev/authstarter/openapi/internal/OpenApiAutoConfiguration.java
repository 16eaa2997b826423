package dev.authstarter.openapi.internal;

import java.util.List;

import dev.authstarter.autoconfigure.AuthSecurityAutoConfiguration;
import dev.authstarter.autoconfigure.internal.settings.ServletPath;
import dev.authstarter.session.internal.cookie.CookieSessions;
import dev.authstarter.web.internal.security.SessionSecurityConfigurer;
import org.springdoc.core.customizers.GlobalOpenApiCustomizer;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.BeanIds;
import org.springframework.security.web.FilterChainProxy;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.context.WebApplicationContext;

/** Documents sessions in OpenAPI if springdoc is present. */
@AutoConfiguration(after = AuthSecurityAutoConfiguration.class)
@ConditionalOnClass(GlobalOpenApiCustomizer.class)
@ConditionalOnBean(SessionSecurityConfigurer.class)
public final class OpenApiAutoConfiguration {

	@Bean
	AuthSessionParameterCustomizer authStarterOpenApiParameters() {
		return new AuthSessionParameterCustomizer();
	}

	@Bean
	SessionOpenApiCustomizer authStarterOpenApiSecurity(CookieSessions cookies, WebApplicationContext context) {
		return new SessionOpenApiCustomizer(
				() -> new SecurityChainInspector(chains(context), context.getServletContext()), cookies::cookieName,
				ServletPath.of(context.getEnvironment()));
	}

	/** Prefers the proxy's chains, which include the paths of {@code web.ignoring()}. */
	private static List<SecurityFilterChain> chains(ApplicationContext context) {
		return (context.getBean(BeanIds.SPRING_SECURITY_FILTER_CHAIN) instanceof FilterChainProxy proxy)
				? proxy.getFilterChains() : context.getBeanProvider(SecurityFilterChain.class).orderedStream().toList();
	}

}
