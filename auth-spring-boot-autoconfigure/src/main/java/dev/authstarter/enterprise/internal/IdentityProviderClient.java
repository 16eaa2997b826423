package dev.authstarter.enterprise.internal;

import java.util.OptionalInt;

import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ConfiguredProvider;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Talks to one connection's identity provider. A method throws {@link SignInException},
 * whose message says what the customer's administrator must change.
 */
public interface IdentityProviderClient {

	Outcome authorize(Flow flow);

	FederatedUser callback(Flow flow);

	/** See {@link ConfiguredProvider#maxCallbackKilobytes}. */
	default OptionalInt maxCallbackKilobytes() {
		return OptionalInt.empty();
	}

	/** See {@link ConfiguredProvider#isUnsolicited}. */
	default boolean isUnsolicited(HttpServletRequest callback) {
		return false;
	}

}
