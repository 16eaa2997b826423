package dev.authstarter.openapi.internal;

import java.util.List;
import java.util.Optional;

import dev.authstarter.autoconfigure.AuthSecurityAutoConfiguration;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.ServletPath;
import dev.authstarter.client.internal.TokenCookies;
import dev.authstarter.internal.Site;
import dev.authstarter.web.internal.security.SessionSecurityConfigurer;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.customizers.GlobalOpenApiCustomizer;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.BeanIds;
import org.springframework.security.web.FilterChainProxy;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.util.StringUtils;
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
	SessionOpenApiCustomizer authStarterOpenApiSecurity(AuthProperties properties, Site site,
			ObjectProvider<TokenCookies> client, WebApplicationContext context) {
		return new SessionOpenApiCustomizer(
				() -> new SecurityChainInspector(chains(context), context.getServletContext()),
				() -> cookieName(properties, site, client.getIfAvailable()), ServletPath.of(context.getEnvironment()));
	}

	/** Prefers the proxy's chains, which include the paths of {@code web.ignoring()}. */
	private static List<SecurityFilterChain> chains(ApplicationContext context) {
		return (context.getBean(BeanIds.SPRING_SECURITY_FILTER_CHAIN) instanceof FilterChainProxy proxy)
				? proxy.getFilterChains() : context.getBeanProvider(SecurityFilterChain.class).orderedStream().toList();
	}

	private static Optional<String> cookieName(AuthProperties properties, Site site, @Nullable TokenCookies client) {
		if (client == null) {
			return Optional.of(properties.session().cookie().spec(site, "").name());
		}
		return StringUtils.hasText(properties.client().clientId()) ? Optional.of(client.accessCookieName())
				: Optional.empty();
	}

}
