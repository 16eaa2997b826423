package dev.authstarter.signin.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

import dev.authstarter.internal.SetupException;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.ProviderResolver;
import dev.authstarter.signin.SignInException;

/** The provider beans, and those that are resolved at run time. */
public final class ProviderRegistry {

	/** The provider of an OAuth client's own sessions. */
	public static final String CLIENT_CREDENTIALS = "client_credentials";

	private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][\\w-]{0,63}");

	private final Map<String, Provider> beans = new LinkedHashMap<>();

	private final List<ProviderResolver> resolvers;

	public ProviderRegistry(List<Provider> providers, List<ProviderResolver> resolvers) {
		for (Provider provider : providers) {
			if (!NAME.matcher(provider.name()).matches()) {
				throw new SetupException("The provider name '%s' is invalid.".formatted(provider.name()),
						"Use up to 64 letters, digits, '_' and '-': the name is part of its URLs.");
			}
			if (this.beans.put(provider.name(), provider) != null) {
				throw new SetupException("Two providers are named '%s'.".formatted(provider.name()),
						"Rename one, or remove it from auth.providers.");
			}
		}
		this.resolvers = resolvers;
	}

	public static boolean isValidName(String name) {
		return NAME.matcher(name).matches();
	}

	public List<Provider> all() {
		return List.copyOf(this.beans.values());
	}

	public List<Provider> visible() {
		return this.beans.values().stream().filter((provider) -> !provider.hidden()).toList();
	}

	/** Whether some session's subject can start with this name and a colon. */
	public boolean isSubjectPrefix(String name) {
		return name.equals(CLIENT_CREDENTIALS) || name.equals(ExternalLoginProvider.DEFAULT_NAME)
				|| find(name).isPresent();
	}

	public boolean isBean(String name) {
		return this.beans.containsKey(name);
	}

	/** Asks no {@link ProviderResolver}. */
	public Optional<Provider> findBean(String name) {
		return Optional.ofNullable(this.beans.get(name));
	}

	public Optional<Provider> find(String name) {
		if (isBean(name) || !NAME.matcher(name).matches()) {
			return findBean(name);
		}
		// A provider with a different name could impersonate the provider of that name.
		return this.resolvers.stream()
			.flatMap((resolver) -> resolver.resolve(name).stream())
			.filter((provider) -> provider.name().equals(name))
			.findFirst();
	}

	public Provider require(String name) {
		return find(name)
			.orElseThrow(() -> new SignInException(ErrorCodes.UNKNOWN_PROVIDER, "No provider is named " + name));
	}

}
