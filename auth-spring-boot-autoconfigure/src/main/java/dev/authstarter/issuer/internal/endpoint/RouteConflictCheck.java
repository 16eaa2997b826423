package dev.authstarter.issuer.internal.endpoint;

import java.util.function.Function;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.ServletPath;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.Site;
import dev.authstarter.issuer.consent.internal.ConsentStep;
import dev.authstarter.issuer.device.internal.DeviceAuthorizationController;
import dev.authstarter.issuer.device.internal.DeviceAuthorizationService;
import dev.authstarter.issuer.dynamicclient.internal.ClientRegistrationController;
import dev.authstarter.issuer.internal.IssuerProperties;
import dev.authstarter.signin.internal.ProviderRegistry;

import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.ApplicationContext;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.handler.AbstractUrlHandlerMapping;
import org.springframework.web.servlet.mvc.method.RequestMappingInfoHandlerMapping;

/**
 * Stops start-up where a route for third parties would take the place of a provider or of
 * a page of the application's.
 */
public final class RouteConflictCheck implements SmartInitializingSingleton {

	private final AuthProperties properties;

	private final Site site;

	private final ApplicationContext context;

	public RouteConflictCheck(AuthProperties properties, Site site, ApplicationContext context) {
		this.properties = properties;
		this.site = site;
		this.context = context;
	}

	@Override
	public void afterSingletonsInstantiated() {
		require(ConsentStep.ROUTE, "Consent");
		if (this.properties.issuer().thirdParties().contains(IssuerProperties.DynamicClientType.REGISTRATION)) {
			require(ClientRegistrationController.PATH, "Registration of clients");
		}
		if (this.properties.issuer().hasDevices()) {
			require(DeviceAuthorizationService.VERIFICATION_PATH, "The device flow");
			require(DeviceAuthorizationController.PATH, "The device flow");
		}
	}

	private void require(String route, String feature) {
		String path = this.site.basePath() + route;
		String name = route.substring(1);
		Settings.require(!this.context.getBean(ProviderRegistry.class).isBean(name),
				"%s needs the path %s, which is that of the provider '%s'.".formatted(feature, path, name),
				"Rename the provider.");
		Settings.require(applicationsPaths().noneMatch((taken) -> taken.equals(path) || taken.equals(path + "/")),
				"%s needs the path %s, which is the application's.".formatted(feature, path),
				"Move that page, or change auth.base-path.");
	}

	private Stream<String> applicationsPaths() {
		String servlet = ServletPath.of(this.context.getEnvironment());
		Stream<String> mapped = this.context.getBeansOfType(HandlerMapping.class)
			.values()
			.stream()
			.flatMap(RouteConflictCheck::paths)
			.map((path) -> servlet + path);
		return Stream
			.of(mapped, this.properties.ui().localPaths(this.site).stream(),
					Stream.ofNullable(this.properties.account().path()))
			.flatMap(Function.identity());
	}

	private static Stream<String> paths(HandlerMapping mapping) {
		if (mapping instanceof RequestMappingInfoHandlerMapping methods) {
			return methods.getHandlerMethods().keySet().stream().flatMap((info) -> info.getPatternValues().stream());
		}
		return (mapping instanceof AbstractUrlHandlerMapping urls) ? urls.getHandlerMap().keySet().stream()
				: Stream.empty();
	}

}
