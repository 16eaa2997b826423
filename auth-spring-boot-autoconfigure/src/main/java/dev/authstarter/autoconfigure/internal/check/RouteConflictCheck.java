package dev.authstarter.autoconfigure.internal.check;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.ServletPath;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.Site;
import dev.authstarter.signin.internal.ProviderRegistry;

import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ApplicationContext;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.handler.AbstractUrlHandlerMapping;
import org.springframework.web.servlet.mvc.method.RequestMappingInfoHandlerMapping;

/**
 * Stops start-up if a feature's route would hide a provider or a page of the application.
 * Declare the bean with {@code @Lazy(false)}.
 */
public final class RouteConflictCheck implements SmartInitializingSingleton {

	private final String route;

	private final String feature;

	private final Site site;

	private final ApplicationContext context;

	public RouteConflictCheck(String route, String feature, Site site, ApplicationContext context) {
		this.route = route;
		this.feature = feature;
		this.site = site;
		this.context = context;
	}

	@Override
	public void afterSingletonsInstantiated() {
		String path = this.site.basePath() + this.route;
		String name = this.route.substring(1);
		Settings.require(!this.context.getBean(ProviderRegistry.class).isBean(name),
				"%s needs the path %s, which is already used by the provider '%s'.".formatted(this.feature, path, name),
				"Rename the provider.");
		Settings.require(applicationPaths().noneMatch((taken) -> taken.equals(path) || taken.equals(path + "/")),
				"%s needs the path %s, which the application already maps.".formatted(this.feature, path),
				"Move the application's mapping to another path, or change auth.base-path.");
	}

	private Stream<String> applicationPaths() {
		String servlet = ServletPath.of(this.context.getEnvironment());
		Stream<String> mapped = this.context.getBeansOfType(HandlerMapping.class)
			.values()
			.stream()
			.flatMap(RouteConflictCheck::paths)
			.map((path) -> servlet + path);
		List<String> pages = List.copyOf(this.context.getBean(AuthProperties.class).ui().localPaths(this.site));
		String accountPage = Binder.get(this.context.getEnvironment())
			.bind("auth.account.path", String.class)
			.orElse(null);
		return Stream.of(mapped, pages.stream(), Stream.ofNullable(accountPage)).flatMap(Function.identity());
	}

	private static Stream<String> paths(HandlerMapping mapping) {
		if (mapping instanceof RequestMappingInfoHandlerMapping methods) {
			return methods.getHandlerMethods().keySet().stream().flatMap((info) -> info.getPatternValues().stream());
		}
		return (mapping instanceof AbstractUrlHandlerMapping urls) ? urls.getHandlerMap().keySet().stream()
				: Stream.empty();
	}

}
