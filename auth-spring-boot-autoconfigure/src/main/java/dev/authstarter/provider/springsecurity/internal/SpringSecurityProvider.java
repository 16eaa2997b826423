package dev.authstarter.provider.springsecurity.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

import dev.authstarter.session.internal.Assurance;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.RateLimiter;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Claimant;
import dev.authstarter.signin.internal.ConfiguredProvider;
import dev.authstarter.signin.internal.FailedAttempt;
import dev.authstarter.signin.internal.ProviderDescriptor;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.UserStoreProvider;
import dev.authstarter.store.StoreUnavailableException;

import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.web.authentication.WebAuthenticationDetails;

/**
 * Checks a user name and password against the application's own user stores. Every
 * rejection gets the same response.
 */
final class SpringSecurityProvider extends ConfiguredProvider implements UserStoreProvider {

	static final String TYPE = "spring-security";

	static final String PAGE = "login";

	private static final String USERNAME = "username";

	private final Supplier<UserDirectory> directory;

	private final Map<String, Supplier<String>> links;

	/** The links are the URLs of the application's own pages, by template variable. */
	SpringSecurityProvider(ProviderDescriptor descriptor, Supplier<UserDirectory> directory,
			Map<String, Supplier<String>> links) {
		super(descriptor);
		this.directory = directory;
		this.links = links;
	}

	UserDirectory directory() {
		return this.directory.get();
	}

	@Override
	public Set<String> fields() {
		return Set.of(USERNAME);
	}

	@Override
	public Outcome authorize(Flow flow) {
		if (!flow.posted() || flow.request().getParameter("password") == null) {
			return page(flow.parameters().getOrDefault("login_hint", ""));
		}
		String name = flow.field(USERNAME).orElse("").strip();
		String shown = UserNames.isPlausible(name) ? name : "";
		Claimant.named(shown).saveTo(flow.request());
		try {
			UserDirectory.Result result = authenticate(name, flow.field("password").orElse(""), flow);
			if (result instanceof UserDirectory.Accepted accepted) {
				return Outcome.finish(accepted.user().toIdentity(name()), List.of(Assurance.PASSWORD), null);
			}
			new FailedAttempt(((UserDirectory.Rejected) result).reason()).saveTo(flow.request());
			return page(name).error("invalid_password");
		}
		catch (SignInException ex) {
			return page(name).error(ex);
		}
	}

	private Reply.View page(String name) {
		Map<String, Object> model = new HashMap<>(
				Map.of("field", USERNAME, "claims", Map.of(USERNAME, UserNames.isPlausible(name) ? name : "")));
		this.links.forEach((variable, url) -> model.put(variable, url.get()));
		return new Reply.View(PAGE, 200, model);
	}

	private UserDirectory.Result authenticate(String name, String password, Flow flow) {
		// To an LDAP server, an empty password is an anonymous bind (RFC 4513 §5.1.2).
		if (!UserNames.isPlausible(name) || password.isEmpty()) {
			flow.rateLimiter().request();
			return new UserDirectory.Rejected(new BadCredentialsException("The user name or password is missing"));
		}
		RateLimiter.Permit guess = flow.rateLimiter().guess(accountOf(name, flow));
		UserDirectory.Result result;
		try {
			result = directory().authenticate(name, password, new WebAuthenticationDetails(flow.request()));
		}
		catch (StoreUnavailableException ex) {
			// Another store may have rejected the password, and a custom provider may
			// report a wrong one with any exception.
			if (directory().hasOneSource() && UserStoreFailures.isUnreachable(ex)) {
				guess.refund();
			}
			throw ex;
		}
		if (result instanceof UserDirectory.Accepted) {
			guess.refund();
		}
		return result;
	}

	/**
	 * One rate limit for all of a user's names and spellings. An unknown name is folded
	 * in the same way, so that the limit does not reveal whether a user exists.
	 */
	private String accountOf(String name, Flow flow) {
		RateLimiter.Permit lookup = flow.rateLimiter().request();
		String stored = directory().accountName(name);
		lookup.refund();
		return rateLimitNameOf(stored);
	}

	@Override
	public String rateLimitNameOf(String username) {
		return UserNames.fold(username).replace(" ", "");
	}

	@Override
	public boolean canReload(Identity identity) {
		return storeOf(identity).map(directory()::canReload).orElseGet(directory()::isSearchable);
	}

	@Override
	public Optional<Identity> reload(Identity identity) {
		return storeOf(identity).map((store) -> directory().reload(identity.subject(), store))
			.orElseGet(() -> directory().findByName(identity.subject()).filter((found) -> found.user().active()))
			.map((found) -> found.toIdentity(name()));
	}

	static Optional<String> storeOf(Identity identity) {
		return (identity.claims().get(STORE_CLAIM) instanceof String store) ? Optional.of(store) : Optional.empty();
	}

}
