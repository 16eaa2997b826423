package dev.authstarter.signin;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;

import dev.authstarter.session.internal.Assurance;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.Proceed;
import dev.authstarter.signin.internal.ProviderHandOff;
import dev.authstarter.signin.internal.Reply;
import org.jspecify.annotations.Nullable;

import org.springframework.http.ResponseEntity;

/**
 * What a {@link Provider} or {@link SignInStep} wants done after a request. Only the
 * starter implements it.
 */
public interface Outcome {

	/**
	 * Sends the browser to a URL of the provider's choosing. Never pass user input here.
	 */
	static Outcome redirect(String url) {
		return new Reply.Redirect(url);
	}

	/** Shows the template {@code templates/auth-starter/<name>.html}. */
	static Page page(String name) {
		return Reply.page(name);
	}

	/** Answers with a response of the provider's own. The flow goes on. */
	static Outcome respond(ResponseEntity<?> response) {
		return new Reply.Entity(response);
	}

	/** Ends the flow: the identity goes to the {@link SignInHandler}. */
	static Outcome finish(Identity identity) {
		return finish(identity, List.of(), null);
	}

	/**
	 * As {@link #finish(Identity)}, and sets the session's {@code amr} and
	 * {@code auth_time}.
	 * @param amr the methods used (RFC 8176), such as {@code pwd} or {@code fed}. The
	 * values {@code mfa}, {@code otp}, {@code hwk} and {@code swk} are dropped, since
	 * they would bypass MFA; to trust a provider's own MFA, list it in
	 * {@code auth.second-factor.skip-for}
	 * @param authTime when the user authenticated upstream, or null for now
	 */
	static Outcome finish(Identity identity, Collection<String> amr, @Nullable Instant authTime) {
		return new AuthenticationResult(identity, new Assurance(0, List.copyOf(amr)).withoutSecondFactors().amr(),
				Map.of(), null, authTime);
	}

	/** Passes a {@link SignInStep}. A provider cannot return it. */
	static Outcome proceed() {
		return Proceed.INSTANCE;
	}

	/** Lets the provider of this name take the flow from its start. */
	static HandOff handTo(String provider) {
		return new ProviderHandOff(provider, null, null);
	}

	/**
	 * A page to show. Its template also gets {@code provider}, {@code flow}, and
	 * {@code action}, the URL of the current step.
	 */
	interface Page extends Outcome {

		/** Adds a variable for the template. */
		Page with(String name, Object value);

		/**
		 * Sets the variable {@code error}, and a status that fits it: 400 for a code of
		 * your own.
		 */
		Page error(String code);

	}

	/** A hand-over to another provider. */
	interface HandOff extends Outcome {

		/** Sets {@link SignIn#tenant()}, which a visitor cannot change. */
		HandOff tenant(String tenant);

		/** Lets the rest of this flow prove addresses in these domains only. */
		HandOff emailDomains(Collection<String> domains);

	}

}
