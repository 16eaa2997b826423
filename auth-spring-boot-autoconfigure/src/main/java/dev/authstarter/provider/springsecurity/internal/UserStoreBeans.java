package dev.authstarter.provider.springsecurity.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.provider.ProviderEntry;
import dev.authstarter.internal.SetupException;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.NoUniqueBeanDefinitionException;
import org.springframework.context.ApplicationContext;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/**
 * The application's beans from which one provider's user stores are built.
 */
record UserStoreBeans(ProviderEntry entry, SpringSecurityProviderProperties properties, ApplicationContext context) {

	static final String MANAGER = "authentication-manager";

	static final String SERVICE = "user-details-service";

	static final String ENCODER = "password-encoder";

	Optional<AuthenticationManager> namedManager() {
		return named(MANAGER, this.properties.authenticationManager(), AuthenticationManager.class);
	}

	Optional<UserDetailsService> namedService() {
		return named(SERVICE, this.properties.userDetailsService(), UserDetailsService.class);
	}

	Optional<PasswordEncoder> namedEncoder() {
		return named(ENCODER, this.properties.passwordEncoder(), PasswordEncoder.class);
	}

	private <T> Optional<T> named(String setting, @Nullable String value, Class<T> type) {
		if (!StringUtils.hasText(value)) {
			return Optional.empty();
		}
		String name = value.strip();
		if (!this.context.containsBean(name) || !this.context.isTypeMatch(name, type)) {
			List<String> names = namesOf(type);
			throw new SetupException(
					"%s is '%s', but no %s bean has that name.".formatted(this.entry.property(setting), name,
							type.getSimpleName()),
					names.isEmpty() ? "Declare that bean, or remove the setting."
							: "Set it to one of: " + String.join(", ", names) + ".");
		}
		return Optional.of(this.context.getBean(name, type));
	}

	/** The only or primary bean of a type. Several others stop start-up. */
	<T> Optional<T> single(Class<T> type, String fix) {
		try {
			return Optional.ofNullable(this.context.getBeanProvider(type).getIfAvailable());
		}
		catch (NoUniqueBeanDefinitionException ex) {
			throw new SetupException("Provider '%s' cannot tell which of these %s beans to use: %s."
				.formatted(this.entry.name(), type.getSimpleName(), String.join(", ", namesOf(type))), fix);
		}
	}

	/** As {@link #single}, for a type that a setting can choose. */
	<T> Optional<T> singleOr(String setting, Class<T> type) {
		return single(type,
				"Set %s to the name of one, or mark one as @Primary.".formatted(this.entry.property(setting)));
	}

	/** The only or primary bean of a type; empty if there are several others. */
	<T> Optional<T> unique(Class<T> type) {
		return Optional.ofNullable(this.context.getBeanProvider(type).getIfUnique());
	}

	Stream<UserStoreFactory> factories() {
		return this.context.getBeanProvider(UserStoreFactory.class).orderedStream();
	}

	/** Whether a service's users have other ids than their names. */
	boolean isAdapted(UserDetailsService service) {
		return factories().anyMatch((factory) -> factory.adapts(service));
	}

	/** The bean name of a service, or else the name of its class. */
	String nameOf(UserDetailsService service) {
		return BeanFactoryUtils.beansOfTypeIncludingAncestors(this.context, UserDetailsService.class)
			.entrySet()
			.stream()
			.filter((bean) -> bean.getValue().equals(service))
			.map(Map.Entry::getKey)
			.findFirst()
			.orElseGet(() -> classNameOf(service));
	}

	/**
	 * Without the suffix of a proxy or lambda, which differs from one start to the next.
	 */
	static String classNameOf(Object instance) {
		return ClassUtils
			.getShortName(ClassUtils.getUserClass(instance).getName().replaceFirst("\\$(\\$|Proxy).*", ""));
	}

	private List<String> namesOf(Class<?> type) {
		return List.of(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(this.context, type));
	}

}
