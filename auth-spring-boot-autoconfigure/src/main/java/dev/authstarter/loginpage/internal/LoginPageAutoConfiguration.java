package dev.authstarter.loginpage.internal;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.AuthFeature;
import dev.authstarter.autoconfigure.AuthSecurityAutoConfiguration;
import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.DefaultProviderSelector;
import dev.authstarter.web.PageCustomizer;
import dev.authstarter.web.internal.route.Routes;
import dev.authstarter.web.internal.security.LoginPage;
import dev.authstarter.web.internal.security.MvcHandlerLookup;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.util.function.SingletonSupplier;

/**
 * The login URL. It reads only the providers' settings, so that it also works in a test
 * slice, which has no providers.
 */
@AutoConfiguration(after = AuthSecurityAutoConfiguration.class)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@AuthFeature(properties = LoginPageProperties.class)
public final class LoginPageAutoConfiguration {

	private final List<String> providers;

	private final Supplier<ConfiguredSpringLogins> logins;

	LoginPageAutoConfiguration(Environment environment, ObjectProvider<SecurityFilterChain> chains) {
		this.providers = ProviderEntry.ofType(environment, "spring-security")
			.stream()
			.map(ProviderEntry::name)
			.toList();
		this.logins = SingletonSupplier.of(() -> ConfiguredSpringLogins.in(chains.stream().toList()));
	}

	@Bean
	@Nullable LoginPage authStarterLoginPage(LoginPageProperties properties, AuthProperties auth, Site site) {
		String path = properties.checkedPath();
		return this.providers.isEmpty() ? null : new LoginPage(path, auth.ui().localPaths(site));
	}

	@Bean
	@Order(0)
	Routes authStarterLoginPageRoutes(@Nullable LoginPage page, MvcHandlerLookup handlers, Site site,
			RedirectTargets redirects) {
		return (page == null) ? new Routes(site) : new Routes(site, Map.of(LoginPageController.PATH, page.path()),
				new LoginPageController(page, this.providers, this.logins, handlers, site, redirects));
	}

	/** The built-in {@code login} page offers passkeys too. */
	@Bean
	DefaultProviderSelector authStarterLoginPageSelector(AuthProperties auth) {
		boolean builtIn = Stream.of("chooser", "login").noneMatch(auth.ui().pages()::containsKey);
		return (offered) -> {
			List<Provider> others = offered.stream().filter((provider) -> !provider.type().equals("passkey")).toList();
			return others.stream()
				.filter((provider) -> builtIn && others.size() == 1 && this.providers.contains(provider.name()))
				.findFirst();
		};
	}

	@Bean
	PageCustomizer authStarterSignedOutNotice() {
		return LoginPageController::addSignedOutNotice;
	}

	@Bean
	Routes authStarterLogoutTargetRoutes(MvcHandlerLookup handlers, Site site) {
		return new Routes(site, Map.of(LogoutTargetController.PATH, LoginPageProperties.DEFAULT_PATH),
				new LogoutTargetController(this.logins, handlers, site));
	}

}
