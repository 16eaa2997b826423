package dev.authstarter.client.internal;

import dev.authstarter.client.ClientSignInResult;
import org.jspecify.annotations.Nullable;

/** The implementations of {@link ClientSignInResult}. */
public sealed interface ClientSignInDecision extends ClientSignInResult {

	record Proceeding(boolean accepts, @Nullable String target) implements ClientSignInDecision, Proceed {

		@Override
		public Proceed redirectTo(String url) {
			return new Proceeding(this.accepts, url);
		}
	}

	record Rejected(String reason) implements ClientSignInDecision {
	}

}
