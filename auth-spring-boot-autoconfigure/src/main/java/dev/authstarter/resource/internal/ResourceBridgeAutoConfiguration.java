package dev.authstarter.resource.internal;

import java.util.List;
import java.util.Optional;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.web.internal.security.BearerChallenge;
import dev.authstarter.web.internal.security.CorsPolicy;
import dev.authstarter.web.internal.security.CredentialResolver;
import dev.authstarter.web.internal.security.SessionRequestInterceptor;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.web.cors.CorsUtils;

/** Plugs protected resources into the security chain. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@Import(ProtectedResourceAutoConfiguration.class)
public final class ResourceBridgeAutoConfiguration {

	@Bean
	SessionRequestInterceptor authStarterResourceBridgeInterceptor(ObjectProvider<ResourceCredentialResolver> beans) {
		ResourceCredentialResolver resources = beans.getIfAvailable();
		return (request, response) -> {
			BearerChallengeResponse wrapper = (resources != null) ? resources.enter(request, response).orElse(null)
					: null;
			if (wrapper == null) {
				return Optional.of(response);
			}
			request.setAttribute(BearerChallenge.ATTRIBUTE, new BearerChallenge() {
				@Override
				public void requireScopes(List<String> scopes) {
					wrapper.requireScopes(scopes);
				}

				@Override
				public boolean requireScopesOf(AccessDeniedException denial) {
					return wrapper.requireScopesOf(denial);
				}
			});
			if (CorsUtils.isPreFlightRequest(request)) {
				CorsPolicy.handleAnyOrigin(request, response);
				return Optional.empty();
			}
			if (Requests.bearerToken(request).isPresent()) {
				wrapper.allowAnyOrigin();
			}
			return Optional.of(wrapper);
		};
	}

	@Bean
	CredentialResolver authStarterResourceBridgeResolver(ObjectProvider<ResourceCredentialResolver> beans) {
		return new CredentialResolver() {
			@Override
			public boolean supports(String token, HttpServletRequest request) {
				return BearerChallengeResponse.of(request).isPresent();
			}

			@Override
			public Optional<VerifiedSession<?>> resolve(String token, HttpServletRequest request) {
				return beans.getObject().verify(token, BearerChallengeResponse.of(request).orElseThrow().resource());
			}
		};
	}

}
