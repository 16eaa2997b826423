package dev.authstarter.provider.springsecurity.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.SetupException;
import dev.authstarter.internal.SpringFields;

import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.authentication.ProviderManager;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.authentication.dao.DaoAuthenticationProvider;
import org.springframework.security.authentication.password.CompromisedPasswordChecker;
import org.springframework.security.config.annotation.authentication.configuration.AuthenticationConfiguration;
import org.springframework.security.core.userdetails.UserDetailsPasswordService;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.crypto.password.PasswordEncoder;

/**
 * Finds what {@code formLogin} would have authenticated with, and takes it apart into its
 * user stores.
 */
final class UserDirectoryFactory {

	private final List<UserDirectory.Source> sources = new ArrayList<>();

	private final Set<Object> visited = Collections.newSetFromMap(new IdentityHashMap<>());

	private final UserStoreBeans beans;

	private UserDirectoryFactory(UserStoreBeans beans) {
		this.beans = beans;
	}

	/** The predicate says whether a provider of that name exists. */
	static UserDirectory create(UserStoreBeans beans, Predicate<String> isProvider) {
		UserDirectoryFactory factory = new UserDirectoryFactory(beans);
		Optional<AuthenticationManager> manager = factory.findManager();
		manager.ifPresent(factory::add);
		Settings.require(!factory.sources.isEmpty(),
				"Provider '%s' has no user store: no bean can check a user name and password."
					.formatted(beans.entry().name()),
				"Declare a UserDetailsService, AuthenticationProvider or AuthenticationManager bean. "
						+ "One that is only passed to HttpSecurity is not found.");
		boolean erases = !(SpringFields.targetOf(manager.orElseThrow()) instanceof ProviderManager own)
				|| own.isEraseCredentialsAfterAuthentication();
		return new UserDirectory(beans.entry().name(), factory.sources, erases, isProvider);
	}

	private Optional<AuthenticationManager> findManager() {
		Optional<AuthenticationManager> named = this.beans.namedManager();
		if (named.isPresent()) {
			return named;
		}
		Optional<AuthenticationManager> own = this.beans.singleOr(UserStoreBeans.MANAGER, AuthenticationManager.class);
		if (this.beans.namedService().isEmpty() && this.beans.namedEncoder().isEmpty()) {
			return own.or(this::globalManager);
		}
		// A custom provider may check more than the password, so naming its service must
		// not leave it out.
		return own.or(() -> providerBean().map(ProviderManager::new))
			.or(this::configuredDirectoryManager)
			.or(this::serviceManager);
	}

	/** Naming an LDAP service must not replace {@code auth.ldapAuthentication()}. */
	private Optional<AuthenticationManager> configuredDirectoryManager() {
		return this.beans.unique(AuthenticationConfiguration.class)
			.filter((configuration) -> namesAdaptedService())
			.map(AuthenticationConfiguration::getAuthenticationManager)
			.filter((global) -> global instanceof ProviderManager manager
					&& !manager.getProviders().stream().allMatch(DaoAuthenticationProvider.class::isInstance));
	}

	/**
	 * Spring Security ignores a type of which it finds several beans, even a primary one.
	 */
	private Optional<AuthenticationManager> globalManager() {
		Optional<AuthenticationProvider> provider = providerBean();
		Optional<AuthenticationManager> global = this.beans.unique(AuthenticationConfiguration.class)
			.map(AuthenticationConfiguration::getAuthenticationManager);
		if (provider.isPresent()) {
			return (this.beans.context().getBeanNamesForType(AuthenticationProvider.class).length == 1
					&& global.isPresent()) ? global : provider.map(ProviderManager::new);
		}
		if (this.beans.unique(UserDetailsService.class).isPresent()) {
			this.beans.singleOr(UserStoreBeans.ENCODER, PasswordEncoder.class);
		}
		return global.or(this::serviceManager);
	}

	private Optional<AuthenticationProvider> providerBean() {
		return this.beans.single(AuthenticationProvider.class,
				"Declare an AuthenticationManager bean with those that apply, such as new ProviderManager(first, second).");
	}

	private Optional<AuthenticationManager> serviceManager() {
		return this.beans.namedService()
			.or(() -> this.beans.singleOr(UserStoreBeans.SERVICE, UserDetailsService.class))
			.map((service) -> {
				DaoAuthenticationProvider provider = new DaoAuthenticationProvider(service);
				this.beans.namedEncoder()
					.or(() -> this.beans.singleOr(UserStoreBeans.ENCODER, PasswordEncoder.class))
					.ifPresent(provider::setPasswordEncoder);
				this.beans.unique(CompromisedPasswordChecker.class).ifPresent(provider::setCompromisedPasswordChecker);
				if (service instanceof UserDetailsPasswordService passwords) {
					provider.setUserDetailsPasswordService(passwords);
				}
				return new ProviderManager(provider);
			});
	}

	/** A subclass of {@link ProviderManager} may do more than call its providers. */
	private void add(AuthenticationManager manager) {
		Object target = SpringFields.targetOf(manager);
		if (!this.visited.add(target)) {
			return;
		}
		if (target.getClass() != ProviderManager.class) {
			add(manager::authenticate, storesBehind(target));
			return;
		}
		for (AuthenticationProvider provider : ((ProviderManager) target).getProviders()) {
			if (provider.supports(UsernamePasswordAuthenticationToken.class)
					&& this.visited.add(SpringFields.targetOf(provider))) {
				add(provider::authenticate, storesOf((AuthenticationProvider) SpringFields.targetOf(provider)));
			}
		}
		SpringFields.find(target, "parent", AuthenticationManager.class).ifPresent(this::add);
	}

	private void add(UserDirectory.PasswordCheck check, List<UserStore> stores) {
		for (UserStore store : stores) {
			if (this.sources.stream()
				.flatMap((source) -> source.stores().stream())
				.anyMatch((other) -> clashes(store, other))) {
				throw new SetupException(
						"Provider '%s' has two user stores named '%s', so a session could not say which has its user."
							.formatted(this.beans.entry().name(), store.name()),
						"Declare each UserDetailsService as a bean, so that it has a name of its own. "
								+ "With ldap-id-attribute, give each directory a provider of its own.");
			}
		}
		this.sources.add(new UserDirectory.Source(check, stores));
	}

	/** Providers that share a service, as for two kinds of hash, share its name too. */
	private static boolean clashes(UserStore store, UserStore other) {
		return other.name().equals(store.name())
				&& Stream.of(store, other).allMatch((each) -> each.isSearchable() && !each.hasUniversalIds())
				&& !Objects.equals(serviceOf(other), serviceOf(store));
	}

	private static Object serviceOf(UserStore store) {
		if (store instanceof CustomProviderUserStore custom && custom.service() != null) {
			return serviceOf(custom.service());
		}
		return (store instanceof UserDetailsServiceUserStore own) ? own.service() : store;
	}

	private List<UserStore> storesOf(AuthenticationProvider provider) {
		return this.beans.factories()
			.flatMap((factory) -> factory.create(provider, this.beans).stream())
			.findFirst()
			.map(List::of)
			.orElseGet(() -> storesBehind(provider));
	}

	private List<UserStore> storesBehind(Object custom) {
		String name = UserStoreBeans.classNameOf(custom);
		Stream<UserStore> known = this.beans.factories()
			.flatMap((factory) -> factory.createBehind(name, this.beans).stream());
		return namesAdaptedService() ? known.toList()
				: Stream.concat(known, Stream.of(CustomProviderUserStore.of(name, this.beans))).toList();
	}

	private boolean namesAdaptedService() {
		return this.beans.namedService().filter(this.beans::isAdapted).isPresent();
	}

}
