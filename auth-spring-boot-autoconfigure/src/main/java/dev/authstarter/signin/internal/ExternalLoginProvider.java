package dev.authstarter.signin.internal;

import dev.authstarter.signin.Provider;

/**
 * Stands for a login that the application runs itself. Its flow waits until the
 * application reports an identity, which may also be a user of a
 * {@link UserStoreProvider}.
 */
public interface ExternalLoginProvider extends Provider {

	/** The provider of an identity that names none. */
	String DEFAULT_NAME = "external";

}
