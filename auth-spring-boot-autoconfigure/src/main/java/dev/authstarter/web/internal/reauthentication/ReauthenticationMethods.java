package dev.authstarter.web.internal.reauthentication;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.ExternalLoginProvider;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.UserStoreProvider;
import dev.authstarter.signin.internal.flow.ProviderRouter;
import dev.authstarter.signin.internal.handler.EnrolledProvider;
import dev.authstarter.web.AccountMethods;

/**
 * Chooses the providers with which an account can re-authenticate. Any other provider
 * would sign in to a different account or create one.
 */
public final class ReauthenticationMethods {

	private final ProviderRegistry providers;

	private final SessionRepository sessions;

	private final AccountMethods application;

	private final List<ProviderRouter> routers;

	public ReauthenticationMethods(ProviderRegistry providers, SessionRepository sessions, AccountMethods application,
			List<ProviderRouter> routers) {
		this.routers = routers;
		this.providers = providers;
		this.sessions = sessions;
		this.application = application;
	}

	List<Provider> of(SessionAccount account) {
		Set<String> known = known(account).stream()
			.map((name) -> entryTo(name).orElse(name))
			.collect(Collectors.toSet());
		// A provider that another one delegates to is reachable only through that one.
		boolean reachable = this.providers.visible()
			.stream()
			.anyMatch((provider) -> !(provider instanceof EnrolledProvider) && known.contains(provider.name()));
		boolean delegated = account.identity() != null && account.identity().tenant() != null
				&& entryTo(account.identity().provider()).isEmpty();
		// The user of a store may have no password, and sign in only by an external
		// login.
		boolean stored = this.providers.all()
			.stream()
			.anyMatch((provider) -> provider instanceof UserStoreProvider
					&& !(provider instanceof ExternalLoginProvider) && known.contains(provider.name()));
		return this.providers.all().stream().filter((provider) -> {
			if (provider instanceof EnrolledProvider enrolled) {
				return !provider.hidden() && enrolled.isAvailableTo(account.subject());
			}
			return provider.hidden() ? (known.contains(provider.name()) && !delegated)
					: (known.contains(provider.name()) || !reachable || delegated
							|| (stored && provider instanceof ExternalLoginProvider));
		}).toList();
	}

	/** Whether the session began with a login that no provider can start again. */
	boolean lacksOwnMethod(SessionAccount account) {
		String provider = account.provider();
		return provider != null && this.providers.find(provider).isEmpty();
	}

	private Optional<String> entryTo(String provider) {
		return this.routers.stream().flatMap((router) -> router.entryTo(provider).stream()).findFirst();
	}

	private Set<String> known(SessionAccount account) {
		Set<String> listed = this.application.providersOf(account.subject());
		if (!listed.isEmpty()) {
			return listed;
		}
		Stream<String> own = Stream.concat(Stream.ofNullable(account.provider()),
				Stream.ofNullable(account.identity()).map(StoredIdentity::provider));
		Stream<String> others = this.sessions.findBySubject(account.subject())
			.filter((row) -> row.ancestry() == null || row.ancestry().subject().equals(row.subject()))
			.flatMap((row) -> Stream.ofNullable(row.source().provider()));
		return Stream.concat(own, others).collect(Collectors.toSet());
	}

}
