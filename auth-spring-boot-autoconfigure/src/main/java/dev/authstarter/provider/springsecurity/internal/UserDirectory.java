package dev.authstarter.provider.springsecurity.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.authstarter.internal.LogText;
import dev.authstarter.store.StoreUnavailableException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.core.NestedExceptionUtils;
import org.springframework.security.authentication.AccountStatusException;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.InternalAuthenticationServiceException;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;

/**
 * The user stores of one provider, in the order in which they are tried. Every method
 * throws {@link StoreUnavailableException} if a store that it needs does not answer.
 */
final class UserDirectory {

	private static final Log logger = LogFactory.getLog(UserDirectory.class);

	private final String provider;

	private final List<Source> sources;

	private final List<UserStore> stores;

	private final boolean erasesCredentials;

	private final Predicate<String> isProvider;

	UserDirectory(String provider, List<Source> sources, boolean erasesCredentials, Predicate<String> isProvider) {
		this.provider = provider;
		this.sources = List.copyOf(sources);
		this.stores = sources.stream().flatMap((source) -> source.stores().stream()).toList();
		this.erasesCredentials = erasesCredentials;
		this.isProvider = isProvider;
	}

	boolean isSearchable() {
		return this.stores.stream().anyMatch(UserStore::isSearchable);
	}

	boolean hasOneSource() {
		return this.sources.size() == 1;
	}

	/** Whether the application's manager removes the password hash from a principal. */
	boolean erasesCredentials() {
		return this.erasesCredentials;
	}

	/**
	 * Tries the stores as a {@code ProviderManager} does, except that a store's failure
	 * is never reported as a wrong password.
	 */
	Result authenticate(String name, String password, Object details) {
		Result result = new Rejected(new BadCredentialsException("Bad credentials"));
		StoreUnavailableException outage = null;
		for (Source source : this.sources) {
			UserStore first = source.stores().get(0);
			UsernamePasswordAuthenticationToken token;
			Authentication accepted;
			try {
				token = UsernamePasswordAuthenticationToken.unauthenticated(first.nameToCheck(name), password);
				token.setDetails(details);
				accepted = source.check().authenticate(token);
			}
			catch (RuntimeException ex) {
				Optional<AuthenticationException> rejection = asRejection(ex, first, name);
				if (rejection.isPresent()) {
					result = new Rejected(rejection.get());
				}
				else {
					outage = unavailable(ex);
				}
				if (ex instanceof AccountStatusException || ex instanceof InternalAuthenticationServiceException) {
					break;
				}
				continue;
			}
			if (accepted != null && accepted.isAuthenticated()) {
				return identify(accepted, token.getName(), password, source.storeOf(accepted));
			}
		}
		if (outage != null) {
			throw outage;
		}
		return result;
	}

	private Optional<AuthenticationException> asRejection(RuntimeException failure, UserStore store, String name) {
		if (failure instanceof IllegalArgumentException) {
			// A PasswordEncoder throws this for one user's malformed hash.
			logger.warn("Provider '%s' could not check a password: %s".formatted(this.provider,
					LogText.of(failure.getMessage())));
		}
		else if (!store.isRejection(failure) && !returnedNull(failure, store, name)) {
			return Optional.empty();
		}
		Throwable reason = (failure instanceof InternalAuthenticationServiceException) ? failure.getCause() : failure;
		return Optional.of((reason instanceof AuthenticationException known) ? known
				: new BadCredentialsException("Bad credentials", failure));
	}

	/** Spring reports a service that returns null for an unknown user as a failure. */
	private boolean returnedNull(RuntimeException failure, UserStore store, String name) {
		return failure instanceof InternalAuthenticationServiceException && failure.getCause() == null
				&& store instanceof UserDetailsServiceUserStore && ask(() -> store.findByName(name)).isEmpty();
	}

	private Result identify(Authentication authentication, String name, String password, UserStore store) {
		return locate(ask(() -> store.identify(authentication, name, password)), store)
			.filter((found) -> found.user().active())
			.map((found) -> found.withNameAsPrincipal(authentication.getPrincipal() instanceof String))
			.<Result>map(Accepted::new)
			.orElseGet(() -> new Rejected(new BadCredentialsException("The name identifies no active user")));
	}

	/**
	 * The one name that all names of a user have for the rate limit, or else this one.
	 */
	String accountName(String name) {
		String account = name;
		for (UserStore store : this.stores) {
			try {
				Optional<String> stored = ask(() -> store.findName(name));
				if (stored.isPresent()) {
					account = stored.get();
					break;
				}
			}
			catch (StoreUnavailableException ex) {
				// Another store may still be able to authenticate the user.
				if (hasOneSource() && this.stores.indexOf(store) == this.stores.size() - 1) {
					throw ex;
				}
			}
		}
		for (UserStore store : this.stores) {
			account = store.withoutDomain(account);
		}
		return account;
	}

	/**
	 * The user of that name, even a disabled one. Empty if stores have different ones,
	 * since only a password could say which is meant.
	 */
	Optional<DirectoryUser> findByName(String name) {
		List<DirectoryUser> found = usersNamed(name).toList();
		if (found.stream().map((each) -> List.of(each.user().id(), each.user().authorities())).distinct().count() > 1) {
			logger
				.warn("Provider '%s' has several users named '%s', so they can sign in only with a password or passkey"
					.formatted(this.provider, LogText.of(name)));
			return Optional.empty();
		}
		return found.stream().findFirst();
	}

	private Stream<DirectoryUser> usersNamed(String name) {
		return this.stores.stream()
			.filter((store) -> UserNames.isPlausible(name))
			.flatMap((store) -> ask(() -> store.findByName(name)).flatMap((user) -> locate(user, store)).stream());
	}

	/** The id of a user of that name, even where no store can be asked for it. */
	Optional<String> findId(String name) {
		return usersNamed(name).findFirst()
			.map((found) -> found.user().id())
			.or(() -> this.stores.stream().anyMatch(CustomProviderUserStore.class::isInstance)
					? Optional.of(UserNames.fold(name)) : Optional.empty());
	}

	/**
	 * Asks the store that authenticated a user.
	 * @return empty unless it has the user, and the user is active
	 */
	Optional<DirectoryUser> reload(String id, String storeName) {
		// A generated id is in one directory, and is no user name for the other stores.
		boolean generated = this.stores.stream().anyMatch((store) -> store.generatesId(id));
		List<DirectoryUser> found = candidates(storeName).stream()
			.filter((store) -> !generated || store.generatesId(id))
			.flatMap((store) -> ask(() -> store.findById(id)).flatMap((user) -> locate(user, store)).stream())
			.limit(generated ? 1 : Long.MAX_VALUE)
			.toList();
		// A store that was added since may have another user of the same name.
		boolean unique = found.stream().map(DirectoryUser::store).distinct().count() == 1;
		return (unique && found.get(0).user().active())
				? Optional.of(found.get(0).withNameAsPrincipal(storeName.endsWith(DirectoryUser.NAME_PRINCIPAL)))
				: Optional.empty();
	}

	boolean canReload(String storeName) {
		return !candidates(storeName).isEmpty();
	}

	private List<UserStore> candidates(String storeName) {
		String name = storeName.replace(DirectoryUser.NAME_PRINCIPAL, "");
		return this.stores.stream()
			.filter((store) -> store.isSearchable()
					&& (name.equals(DirectoryUser.ONLY_STORE) || name.equals(store.name())))
			.toList();
	}

	private Optional<DirectoryUser> locate(StoredUser user, UserStore store) {
		if (isReserved(user, store)) {
			logger.warn("Provider '%s' rejected the user '%s', because that name is reserved for another user's subject"
				.formatted(this.provider, LogText.of(user.name())));
			return Optional.empty();
		}
		String name = this.stores.stream().allMatch((other) -> other.name().equals(store.name()))
				? DirectoryUser.ONLY_STORE : store.name();
		return Optional.of(new DirectoryUser(user, user.reloadable() ? name : DirectoryUser.NO_STORE));
	}

	/** Other sessions have {@code <provider>:<id>} as their {@code getName()}. */
	private boolean isReserved(StoredUser user, UserStore store) {
		int colon = user.name().indexOf(':');
		return (colon > 0 && this.isProvider.test(user.name().substring(0, colon))) || (!store.generatesId(user.id())
				&& this.stores.stream().anyMatch((other) -> other.generatesId(user.id())));
	}

	private <T> T ask(Supplier<T> query) {
		try {
			return query.get();
		}
		catch (RuntimeException ex) {
			throw unavailable(ex);
		}
	}

	private StoreUnavailableException unavailable(RuntimeException failure) {
		return new StoreUnavailableException("The user store of provider '%s' failed: %s".formatted(this.provider,
				NestedExceptionUtils.getMostSpecificCause(failure)), failure);
	}

	/** An {@code AuthenticationProvider} or {@code AuthenticationManager}. */
	@FunctionalInterface
	interface PasswordCheck {

		@Nullable Authentication authenticate(Authentication token);

	}

	/** A custom provider may have several stores. The last one has all other users. */
	record Source(PasswordCheck check, List<UserStore> stores) {

		UserStore storeOf(Authentication authentication) {
			return this.stores.stream().filter((store) -> store.recognises(authentication)).findFirst().orElseThrow();
		}

	}

	sealed interface Result {

	}

	record Accepted(DirectoryUser user) implements Result {
	}

	record Rejected(AuthenticationException reason) implements Result {
	}

}
