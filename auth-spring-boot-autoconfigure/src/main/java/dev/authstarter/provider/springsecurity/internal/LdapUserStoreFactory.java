package dev.authstarter.provider.springsecurity.internal;

import java.util.List;
import java.util.Optional;

import javax.naming.ldap.LdapName;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.internal.SetupException;
import dev.authstarter.internal.SpringFields;
import dev.authstarter.provider.springsecurity.internal.DnEntryResolver.DnFinder;
import org.jspecify.annotations.Nullable;

import org.springframework.ldap.core.ContextSource;
import org.springframework.security.authentication.AccountStatusUserDetailsChecker;
import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.authority.mapping.NullAuthoritiesMapper;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.ldap.authentication.AbstractLdapAuthenticationProvider;
import org.springframework.security.ldap.authentication.AbstractLdapAuthenticator;
import org.springframework.security.ldap.authentication.BindAuthenticator;
import org.springframework.security.ldap.authentication.LdapAuthenticationProvider;
import org.springframework.security.ldap.authentication.LdapAuthenticator;
import org.springframework.security.ldap.authentication.PasswordComparisonAuthenticator;
import org.springframework.security.ldap.authentication.ad.ActiveDirectoryLdapAuthenticationProvider;
import org.springframework.security.ldap.search.LdapUserSearch;
import org.springframework.security.ldap.userdetails.LdapUserDetailsManager;
import org.springframework.security.ldap.userdetails.LdapUserDetailsMapper;
import org.springframework.security.ldap.userdetails.LdapUserDetailsService;

/**
 * Adapts Spring Security's providers and services for LDAP and Active Directory.
 */
record LdapUserStoreFactory(AuthClock clock) implements UserStoreFactory {

	@Override
	public boolean adapts(UserDetailsService service) {
		Object target = SpringFields.targetOf(service);
		return target instanceof LdapUserDetailsService || target instanceof LdapUserDetailsManager;
	}

	@Override
	public Optional<UserStore> create(AuthenticationProvider provider, UserStoreBeans beans) {
		if (provider instanceof ActiveDirectoryLdapAuthenticationProvider activeDirectory) {
			return Optional.of(forActiveDirectory(activeDirectory, beans));
		}
		if (provider instanceof LdapAuthenticationProvider ldap) {
			return Optional.of(forProvider(ldap, beans));
		}
		if (new DaoUserStoreFactory().create(provider, beans).orElse(null) instanceof UserDetailsServiceUserStore dao
				&& adapts(dao.service())) {
			return Optional.of(forService(dao.service(), LdapUserMapper.of(dao.service(), dao.mapper(), dao.checker()),
					Use.COMPARES, beans));
		}
		return Optional.empty();
	}

	@Override
	public Optional<UserStore> createBehind(String name, UserStoreBeans beans) {
		Optional<UserDetailsService> named = beans.namedService().filter(this::adapts);
		Optional<UserStore> directory = beans.unique(AbstractLdapAuthenticationProvider.class)
			.flatMap((provider) -> create((AuthenticationProvider) SpringFields.targetOf(provider), beans))
			.filter((store) -> named.isEmpty())
			.or(() -> named.map((service) -> forService(service, mapperOf(service), Use.NAMED, beans)))
			.or(() -> beans.unique(LdapUserDetailsService.class)
				.map(UserDetailsService.class::cast)
				.or(() -> beans.unique(LdapUserDetailsManager.class))
				.map((service) -> forService(service, mapperOf(service), Use.FOUND, beans)))
			.or(() -> beans.unique(ContextSource.class).map((source) -> forContextSource(source, beans)));
		return Optional.of(new DelegatedLdapUserStore(name, directory.orElse(null), named.isPresent()));
	}

	private UserStore forActiveDirectory(ActiveDirectoryLdapAuthenticationProvider provider, UserStoreBeans beans) {
		LdapIds ids = LdapIds.of(beans, List.of(LdapIds.ACTIVE_DIRECTORY));
		LdapUserLookup named = namedLookup(provider, ids, beans);
		return new LdapUserStore(beans.entry().name(), ids,
				new ActiveDirectoryEntryResolver(provider, (named != null) ? named.reader() : null, ids), named, true);
	}

	private UserStore forProvider(LdapAuthenticationProvider provider, UserStoreBeans beans) {
		LdapIds ids = LdapIds.of(beans, LdapIds.GENERATED);
		LdapAuthenticator authenticator = SpringFields.get(provider, "authenticator", LdapAuthenticator.class);
		Object target = SpringFields.targetOf(authenticator);
		LdapUserLocator locator = (target instanceof AbstractLdapAuthenticator known) ? LdapUserLocator.of(known)
				: LdapUserLocator.of(contextSourceOf(authenticator, beans), null);
		LdapUserLookup own = new LdapUserLookup(locator, LdapUserMapper.of(provider), ids, this.clock.get());
		LdapUserLookup named = namedLookup(provider, ids, beans);
		boolean compares = target instanceof PasswordComparisonAuthenticator;
		boolean standard = compares || target.getClass() == BindAuthenticator.class;
		DnFinder finder = (authentication, name, password) -> (standard ? onlyDn(locator, own, name)
				: Optional.<LdapName>empty())
			.or(() -> Optional.of(LdapUserLocator.dnOf(
					authenticator.authenticate(UsernamePasswordAuthenticationToken.unauthenticated(name, password)))));
		return new LdapUserStore(beans.entry().name(), ids, new DnEntryResolver(own.reader(),
				(named != null) ? named.reader() : null, finder, !compares, ids, own.names()),
				(named != null) ? named : own, named != null);
	}

	/** Where several entries are tried, only the password says which one was meant. */
	private static Optional<LdapName> onlyDn(LdapUserLocator locator, LdapUserLookup lookup, String name) {
		List<LdapName> dns = locator.dns().apply(name);
		if (locator.search() != null) {
			return dns.isEmpty() ? lookup.findOnlyDn(name) : Optional.empty();
		}
		return (dns.size() == 1) ? Optional.of(lookup.reader().toFullName(dns.get(0))) : Optional.empty();
	}

	private UserStore forService(UserDetailsService service, LdapUserMapper mapper, Use use, UserStoreBeans beans) {
		LdapIds ids = LdapIds.of(beans, LdapIds.GENERATED);
		LdapUserLookup lookup = new LdapUserLookup(locatorOf(service, beans), mapper, ids, this.clock.get());
		DnFinder finder = (authentication, name, password) -> switch (use) {
			case COMPARES -> lookup.findOnlyDn(name);
			case NAMED -> lookup.findOnlyDn(authentication.getName());
			case FOUND -> throw outsideBase(beans);
		};
		return new LdapUserStore(beans.entry().name(), ids,
				new DnEntryResolver(lookup.reader(), null, finder, use != Use.COMPARES, ids, lookup.names()), lookup,
				use == Use.NAMED);
	}

	private static UserStore forContextSource(ContextSource source, UserStoreBeans beans) {
		LdapIds ids = LdapIds.of(beans, LdapIds.GENERATED);
		LdapNames names = LdapUserLocator.of(source, null).names();
		DnFinder finder = (authentication, name, password) -> {
			throw outsideBase(beans);
		};
		return new LdapUserStore(beans.entry().name(), ids,
				new DnEntryResolver(new LdapEntryReader(source, ids, names), null, finder, true, ids, names), null,
				false);
	}

	private static RuntimeException outsideBase(UserStoreBeans beans) {
		return UserStoreFailures.misconfigured(
				"An LDAP user's DN is not below the base of the context source. Set %s to an LdapUserDetailsService that has the user"
					.formatted(beans.entry().property(UserStoreBeans.SERVICE)));
	}

	/** Any other kind of service has other users, even if their names are the same. */
	private @Nullable LdapUserLookup namedLookup(AbstractLdapAuthenticationProvider provider, LdapIds ids,
			UserStoreBeans beans) {
		LdapUserMapper own = LdapUserMapper.of(provider);
		return beans.namedService()
			.filter(this::adapts)
			.map((service) -> new LdapUserLookup(locatorOf(service, beans),
					onlySearches(service) ? own : LdapUserMapper.of(service, own.authorities(), own.checker()), ids,
					this.clock.get()))
			.orElse(null);
	}

	/** Such a service would take away all authorities and the application's principal. */
	private static boolean onlySearches(UserDetailsService service) {
		if (SpringFields.targetOf(service).getClass() != LdapUserDetailsService.class) {
			return false;
		}
		Object mapper = SpringFields.get(service, "userDetailsMapper", Object.class);
		// The default populator is a private class of the service.
		return SpringFields.get(service, "authoritiesPopulator", Object.class)
			.getClass()
			.getSimpleName()
			.equals("NullLdapAuthoritiesPopulator") && mapper.getClass() == LdapUserDetailsMapper.class
				&& SpringFields.find(mapper, "roleAttributes", String[].class).isEmpty();
	}

	private static LdapUserMapper mapperOf(UserDetailsService service) {
		return LdapUserMapper.of(service, new NullAuthoritiesMapper(), new AccountStatusUserDetailsChecker());
	}

	private static LdapUserLocator locatorOf(UserDetailsService service, UserStoreBeans beans) {
		if (SpringFields.targetOf(service) instanceof LdapUserDetailsManager manager) {
			return LdapUserLocator.of(manager);
		}
		LdapUserSearch search = SpringFields.get(service, "userSearch", LdapUserSearch.class);
		return LdapUserLocator.of(contextSourceOf(search, beans), search);
	}

	private static ContextSource contextSourceOf(Object owner, UserStoreBeans beans) {
		return SpringFields.find(owner, "contextSource", ContextSource.class)
			.or(() -> beans.unique(ContextSource.class))
			.orElseThrow(() -> new SetupException(
					"Provider '%s' cannot read its users' ids, because it cannot tell which directory %s uses."
						.formatted(beans.entry().name(), UserStoreBeans.classNameOf(owner)),
					"Declare that directory's ContextSource as a bean, and mark it as @Primary if there are several."));
	}

	/** Why a service is known to have a user. */
	private enum Use {

		/** A {@code DaoAuthenticationProvider} takes passwords from it. */
		COMPARES,

		/** The settings name it for a custom provider. */
		NAMED,

		/** It is the only one, and the custom provider's principal has a DN in it. */
		FOUND

	}

}
