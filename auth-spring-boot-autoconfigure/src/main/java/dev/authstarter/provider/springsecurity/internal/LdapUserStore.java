package dev.authstarter.provider.springsecurity.internal;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

import dev.authstarter.internal.LogText;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.security.core.Authentication;

/**
 * The users of an LDAP directory, whose id is that of their entry.
 */
final class LdapUserStore implements UserStore {

	private static final Log logger = LogFactory.getLog(LdapUserStore.class);

	private final Set<String> warnings = ConcurrentHashMap.newKeySet();

	private final String provider;

	private final LdapIds ids;

	private final LdapEntryResolver resolver;

	private final @Nullable LdapUserLookup lookup;

	private final boolean named;

	/**
	 * The lookup is {@code named} if it is the service that the settings name, and
	 * otherwise has the beans that check passwords.
	 */
	LdapUserStore(String provider, LdapIds ids, LdapEntryResolver resolver, @Nullable LdapUserLookup lookup,
			boolean named) {
		this.provider = provider;
		this.ids = ids;
		this.resolver = resolver;
		this.lookup = lookup;
		this.named = named;
	}

	/** Without an address or base, which may change while sessions and passkeys last. */
	@Override
	public String name() {
		return "#ldap";
	}

	@Override
	public boolean isSearchable() {
		return this.lookup != null;
	}

	@Override
	public boolean generatesId(String text) {
		return this.ids.isId(text);
	}

	@Override
	public boolean hasUniversalIds() {
		return this.ids.areGenerated();
	}

	@Override
	public boolean isRejection(RuntimeException failure) {
		return LdapFailures.isRejection(failure);
	}

	/** Spring Security hands this name to the populator and mapper. */
	@Override
	public String nameToCheck(String typed) {
		return this.named ? typed : findName(typed).orElse(typed);
	}

	@Override
	public StoredUser identify(Authentication authentication, String name, String password) {
		List<String> authorities = StoredUser.namesOf(authentication.getAuthorities());
		Object principal = Objects.requireNonNullElse(authentication.getPrincipal(), name);
		LdapEntry entry = this.resolver.resolve(authentication, name, password).orElse(null);
		if (entry == null) {
			warn("rejects users whom its LDAP service does not find", name);
			return new StoredUser(name, name, authorities, principal, false, false);
		}
		String id = this.ids.require(entry);
		StoredUser stored = unlessRefused(() -> findById(id)).orElse(null);
		if (stored == null) {
			warn("cannot search for some LDAP users, so they get no passkeys, single sign-on or refresh tokens, and "
					+ "disabling one does not end their sessions. Use a service account that may search for them",
					name);
			// A mapper that does not return the name that it was given has chosen one.
			return new StoredUser(id, name.equals(authentication.getName()) ? this.resolver.nameOf(entry, name)
					: authentication.getName(), authorities, principal, true, false);
		}
		boolean same = stored.authorities().equals(authorities);
		if (!same && stored.active()) {
			warn("finds other authorities for an LDAP user than the sign-in gave. "
					+ (this.named ? "They will replace these at renewal. Give the service the same populator and mapper"
							: "Such users are not reloaded. Let the service account read their groups"),
					name);
		}
		return new StoredUser(id, stored.name(), authorities, principal, stored.active(), same || this.named);
	}

	private void warn(String problem, String name) {
		if (this.warnings.add(problem)) {
			logger.warn("Provider '%s' %s (first seen for '%s')".formatted(this.provider, problem, LogText.of(name)));
		}
	}

	@Override
	public Optional<String> findName(String name) {
		return unlessRefused(() -> Optional.ofNullable(this.lookup)
			.flatMap((users) -> this.resolver.formsOf(name)
				.stream()
				.flatMap((form) -> users.findName(form).stream())
				.findFirst()));
	}

	@Override
	public String withoutDomain(String name) {
		return this.resolver.formsOf(name).get(0);
	}

	@Override
	public Optional<StoredUser> findByName(String name) {
		return Optional.ofNullable(this.lookup)
			.flatMap((users) -> this.resolver.formsOf(name)
				.stream()
				.flatMap((form) -> users.findByName(form).stream())
				.findFirst())
			.map((user) -> user.reloadable(unlessRefused(() -> findById(user.id())).isPresent()));
	}

	@Override
	public Optional<StoredUser> findById(String id) {
		return (this.lookup != null && generatesId(id)) ? this.lookup.findById(id) : Optional.empty();
	}

	/** A directory may allow binds and no searches. Any other failure is an outage. */
	private static <T> Optional<T> unlessRefused(Supplier<Optional<T>> query) {
		try {
			return query.get();
		}
		catch (RuntimeException ex) {
			if (LdapFailures.isRefusal(ex)) {
				return Optional.empty();
			}
			throw ex;
		}
	}

}
