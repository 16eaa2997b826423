package dev.authstarter.provider.springsecurity.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.provider.springsecurity.SpringSecurityUsers;
import dev.authstarter.provider.springsecurity.UserDetailsSession;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.internal.DefaultSessionFactory;
import dev.authstarter.signin.internal.ProviderRegistry;
import org.jspecify.annotations.Nullable;

/**
 * Creates the session records of users, and finds the user behind one.
 */
public final class UserSessions implements SpringSecurityUsers, DefaultSessionFactory {

	/** Leaves the whole cookie well below the 4 KB that proxies allow for headers. */
	private static final int MAX_INLINE_LENGTH = 1000;

	private final Supplier<ProviderRegistry> providers;

	private final @Nullable AuthoritySets authoritySets;

	/** Without a store, there are no authority sets. */
	UserSessions(Supplier<ProviderRegistry> providers, @Nullable AuthoritySets authoritySets) {
		this.providers = providers;
		this.authoritySets = authoritySets;
	}

	@Override
	public Optional<Object> recordFor(Identity identity) {
		return findSession(identity).map(Object.class::cast);
	}

	@Override
	public Optional<UserDetailsSession> findSession(Identity identity) {
		return findProvider(identity.provider()).flatMap((provider) -> {
			if (identity.claims().get(DirectoryUser.AUTHORITIES_CLAIM) instanceof List<?> authorities) {
				return Optional.of(create(provider.name(), identity.subject(),
						identity.name().orElse(identity.subject()), authorities.stream().map(String::valueOf).toList(),
						SpringSecurityProvider.storeOf(identity).orElse(DirectoryUser.NO_STORE)));
			}
			// A stored identity has lost claims that were too large.
			return provider.reload(identity).flatMap(this::findSession);
		});
	}

	@Override
	public Optional<UserDetailsSession> findSession(String provider, String username) {
		return requireProvider(provider).directory()
			.findByName(username)
			.filter((found) -> found.user().active())
			.map((found) -> create(provider, found));
	}

	@Override
	public Optional<String> findSubject(String provider, String username) {
		return requireProvider(provider).directory().findId(username).map((id) -> provider + ":" + id);
	}

	/** The record of a user who was authenticated elsewhere and cannot be reloaded. */
	public UserDetailsSession createDetached(String provider, String id, String username, List<String> authorities) {
		return create(provider, id, username, authorities, DirectoryUser.NO_STORE);
	}

	UserSessionRecord create(String provider, DirectoryUser found) {
		StoredUser user = found.user();
		return create(provider, user.id(), user.name(), user.authorities(), found.store());
	}

	private UserSessionRecord create(String provider, String id, String username, List<String> authorities,
			String store) {
		String subject = provider + ":" + id;
		if (this.authoritySets != null && String.join("\",\"", authorities).length() > MAX_INLINE_LENGTH) {
			return new UserSessionRecord(subject, username, List.of(), store, this.authoritySets.save(authorities));
		}
		return new UserSessionRecord(subject, username, authorities, store, null);
	}

	/** Empty if they were kept in the store, and are no longer there. */
	Optional<List<String>> authoritiesOf(UserSessionRecord record) {
		String id = record.authoritySet();
		return (id != null && this.authoritySets != null) ? this.authoritySets.find(id)
				: Optional.of(record.authorities());
	}

	/** Empty if the user is no longer active, or their provider has been removed. */
	Optional<DirectoryUser> reload(UserSessionRecord record) {
		return findProvider(record.provider())
			.flatMap((provider) -> provider.directory().reload(record.id(), record.store()));
	}

	Optional<SpringSecurityProvider> findProvider(String name) {
		return this.providers.get()
			.findBean(name)
			.filter(SpringSecurityProvider.class::isInstance)
			.map(SpringSecurityProvider.class::cast);
	}

	private SpringSecurityProvider requireProvider(String name) {
		return findProvider(name).orElseThrow(() -> new IllegalArgumentException(
				"auth.providers has no provider of type 'spring-security' that is named '%s'".formatted(name)));
	}

}
