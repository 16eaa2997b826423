package dev.authstarter.provider.external.internal;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInSuccessHandler;
import dev.authstarter.signin.SignIns;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.ExternalLoginProvider;
import dev.authstarter.signin.internal.UserStoreProvider;
import dev.authstarter.signin.internal.handler.ExternalLoginHandler;
import jakarta.servlet.FilterChain;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.core.convert.converter.Converter;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.util.Assert;

/**
 * The {@link SignIns} bean. It looks its collaborators up when it is used, since the
 * application's handler and its security chain may both depend on a bean that injects it.
 */
final class DefaultSignIns implements SignIns {

	private final ApplicationContext context;

	DefaultSignIns(ApplicationContext context) {
		this.context = context;
	}

	@Override
	public void complete(Identity identity, HttpServletRequest request, HttpServletResponse response)
			throws IOException {

		SecurityChainFields chain = chainOf(request);
		// The caller may be a success handler of the application's own.
		SpringLoginCleaner cleaner = cleaner();
		cleaner.currentLogin().ifPresent((login) -> cleaner.clear(login, chain, request, response));
		String name = identity.provider().isBlank() ? ExternalLoginProvider.DEFAULT_NAME : identity.provider();
		providers().checkName(name);
		respond(name, false, () -> verify(identity, name), chain, request, response);
	}

	private ExternalLoginHandler.Verified verify(Identity identity, String name) {
		Provider provider = providers().require(name);
		Identity verified = (provider instanceof ExternalProvider) ? UserStoreProvider.withoutStoreClaim(identity)
				: LoginProviders.loadUser(provider, identity.subject());
		return new ExternalLoginHandler.Verified(provider,
				new AuthenticationResult(verified, List.of(), Map.of(), null));
	}

	@Override
	public SignInSuccessHandler successHandler() {
		return new SuccessHandler(null, null);
	}

	private void respond(String name, boolean federated, Supplier<ExternalLoginHandler.Verified> verification,
			SecurityChainFields chain, HttpServletRequest request, HttpServletResponse response) throws IOException {
		Assert.state(!response.isCommitted(), "A sign-in cannot be completed once the response is committed");
		this.context.getBean(LoginResponder.class)
			.respond(new ExternalLoginHandler.Login(name, federated || providers().allowsCrossSitePost(name),
					LoginResponder.takeSavedTarget(chain, request, response), verification), request, response);
	}

	private SecurityChainFields chainOf(HttpServletRequest request) {
		return SecurityChainFields.of(request, this.context.getBeanProvider(SecurityFilterChain.class));
	}

	private SpringLoginCleaner cleaner() {
		return new SpringLoginCleaner(this.context.getBeanProvider(SecurityContextHolderStrategy.class)
			.getIfUnique(SecurityContextHolder::getContextHolderStrategy));
	}

	private LoginProviders providers() {
		return this.context.getBean(LoginProviders.class);
	}

	private final class SuccessHandler implements SignInSuccessHandler {

		private final @Nullable String provider;

		private final @Nullable Converter<Authentication, Identity> converter;

		SuccessHandler(@Nullable String provider, @Nullable Converter<Authentication, Identity> converter) {
			this.provider = provider;
			this.converter = converter;
		}

		@Override
		public SignInSuccessHandler provider(String name) {
			providers().checkName(name);
			return new SuccessHandler(name, this.converter);
		}

		@Override
		public SignInSuccessHandler identityConverter(Converter<Authentication, Identity> converter) {
			Assert.notNull(converter, "The identity converter must not be null");
			return new SuccessHandler(this.provider, converter);
		}

		@Override
		public void onAuthenticationSuccess(HttpServletRequest request, HttpServletResponse response,
				Authentication authentication) throws IOException {
			SecurityChainFields chain = chainOf(request);
			cleaner().clear(authentication, chain, request, response);

			SpringLogin login = new SpringLogin(authentication);
			String name = Optional.ofNullable(this.provider)
				.or(login::registrationId)
				.orElse(ExternalLoginProvider.DEFAULT_NAME);
			LoginIdentities identities = DefaultSignIns.this.context.getBean(LoginIdentities.class);
			respond(name, login.isFederated(),
					() -> identities.verify(login, name, this.provider != null, this.converter), chain, request,
					response);
		}

		/**
		 * The inherited method would go on with the request after it has been answered.
		 */
		@Override
		public void onAuthenticationSuccess(HttpServletRequest request, HttpServletResponse response, FilterChain chain,
				Authentication authentication) throws IOException {
			onAuthenticationSuccess(request, response, authentication);
		}

	}

}
