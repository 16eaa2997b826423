package dev.authstarter.provider.external.internal;

import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ConfiguredProvider;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.ExternalLoginProvider;
import dev.authstarter.signin.internal.ProviderDescriptor;
import dev.authstarter.signin.internal.UserStoreProvider;

/**
 * Sends the browser to a login of the application's. It counts as a user store so that a
 * passkey or single sign-on does not reuse the authorities of a Spring Security login,
 * which nobody can be asked for again.
 */
final class ExternalProvider extends ConfiguredProvider implements ExternalLoginProvider, UserStoreProvider {

	static final String TYPE = "external";

	private final Supplier<String> loginUrl;

	private final boolean allowsCrossSitePost;

	ExternalProvider(ProviderDescriptor descriptor, Supplier<String> loginUrl, boolean allowsCrossSitePost) {
		super(descriptor);
		this.loginUrl = loginUrl;
		this.allowsCrossSitePost = allowsCrossSitePost;
	}

	/**
	 * For a name that the settings do not declare. It is in no registry and has no
	 * routes.
	 */
	static ExternalProvider undeclared(String name) {
		return new ExternalProvider(new ProviderDescriptor(name, TYPE, name, true, Set.of()), () -> {
			throw new IllegalStateException("An undeclared provider has no login URL");
		}, false);
	}

	boolean allowsCrossSitePost() {
		return this.allowsCrossSitePost;
	}

	@Override
	public Outcome authorize(Flow flow) {
		if (flow.linking()) {
			// Going on as a plain sign-in would create a second account.
			throw new SignInException(ErrorCodes.INVALID_REQUEST,
					"A provider of type 'external' cannot be linked to an account");
		}
		return Outcome.redirect(this.loginUrl.get());
	}

	@Override
	public boolean canReload(Identity identity) {
		return !ExternalLoginSessionFactory.hasLoginAuthorities(identity.claims());
	}

	@Override
	public Optional<Identity> reload(Identity identity) {
		return Optional.of(identity).filter(this::canReload);
	}

}
