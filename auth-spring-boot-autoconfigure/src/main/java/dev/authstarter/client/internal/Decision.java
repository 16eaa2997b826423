package dev.authstarter.client.internal;

import dev.authstarter.client.ClientSignInResult;
import org.jspecify.annotations.Nullable;

/** The forms of a handler's result. */
public sealed interface Decision extends ClientSignInResult {

	record Proceeding(boolean accepts, @Nullable String target) implements Decision, Proceed {

		@Override
		public Proceed redirectTo(String url) {
			return new Proceeding(this.accepts, url);
		}
	}

	record Rejected(String reason) implements Decision {
	}

}
