package dev.authstarter.benchmarks.app;

import java.security.interfaces.RSAPublicKey;

import com.nimbusds.jose.JOSEException;
import dev.authstarter.internal.Site;
import dev.authstarter.token.internal.LocalKeys;

import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.oauth2.jwt.JwtValidators;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.web.SecurityFilterChain;

/**
 * Spring's resource server on {@code /stock}, configured with the starter's key so that
 * it accepts the same tokens.
 */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.springframework.security.oauth2.server.resource.BearerTokenError")
class StockResourceServer {

	/** Registered late, since the starter's default chain would back off from a bean. */
	@Bean
	static BeanDefinitionRegistryPostProcessor stockChain(ApplicationContext context) {
		return (registry) -> {
			RootBeanDefinition chain = new RootBeanDefinition(SecurityFilterChain.class, () -> chain(context));
			chain.setAttribute(AbstractBeanDefinition.ORDER_ATTRIBUTE, 0);
			registry.registerBeanDefinition("stockResourceServerChain", chain);
		};
	}

	private static SecurityFilterChain chain(ApplicationContext context) {
		NimbusJwtDecoder decoder = NimbusJwtDecoder.withPublicKey(publicKey(context.getBean(LocalKeys.class))).build();
		decoder.setJwtValidator(JwtValidators.createDefaultWithIssuer(context.getBean(Site.class).issuer()));
		return context.getBean(HttpSecurity.class)
			.securityMatcher("/stock/**")
			.csrf(AbstractHttpConfigurer::disable)
			.logout(AbstractHttpConfigurer::disable)
			.sessionManagement((sessions) -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
			.authorizeHttpRequests((requests) -> requests.anyRequest().authenticated())
			.oauth2ResourceServer((server) -> server.jwt((jwt) -> jwt.decoder(decoder)))
			.build();
	}

	private static RSAPublicKey publicKey(LocalKeys keys) {
		try {
			return keys.published().get(0).jwk().toRSAKey().toRSAPublicKey();
		}
		catch (JOSEException ex) {
			throw new IllegalStateException(ex);
		}
	}

}
