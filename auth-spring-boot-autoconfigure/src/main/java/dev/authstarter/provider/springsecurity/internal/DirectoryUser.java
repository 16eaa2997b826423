package dev.authstarter.provider.springsecurity.internal;

import java.util.Map;

import dev.authstarter.signin.Identity;
import dev.authstarter.signin.internal.UserStoreProvider;

/**
 * A user, and where a {@link UserDirectory} finds them again.
 *
 * @param store the store's name, {@link #ONLY_STORE} or {@link #NO_STORE}, and then
 * perhaps {@link #NAME_PRINCIPAL}
 */
record DirectoryUser(StoredUser user, String store) {

	/**
	 * The provider had one store, whose bean may be renamed without signing users out.
	 */
	static final String ONLY_STORE = "#only";

	/** The user cannot be reloaded. */
	static final String NO_STORE = "#none";

	/**
	 * Ends the store of a user whose {@code AuthenticationProvider} gave a name as
	 * principal.
	 */
	static final String NAME_PRINCIPAL = "#name";

	static final String AUTHORITIES_CLAIM = "authorities";

	static boolean isReloadable(String store) {
		return !store.startsWith(NO_STORE);
	}

	DirectoryUser withNameAsPrincipal(boolean name) {
		return name ? new DirectoryUser(this.user, this.store + NAME_PRINCIPAL) : this;
	}

	Identity toIdentity(String provider) {
		return Identity.withSubject(this.user.id())
			.provider(provider)
			.name(this.user.name())
			.claims(Map.of("username", this.user.name(), AUTHORITIES_CLAIM, this.user.authorities(),
					UserStoreProvider.STORE_CLAIM, this.store))
			.build();
	}

}
