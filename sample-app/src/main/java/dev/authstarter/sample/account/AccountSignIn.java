package dev.authstarter.sample.account;

import java.time.Duration;
import java.util.Optional;

import dev.authstarter.sample.session.Onboarding;
import dev.authstarter.sample.session.User;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;

import org.springframework.stereotype.Component;

/**
 * Chooses the session for what a provider has proven. It only reads, since the second
 * factor is still to come: {@link AccountCompletion} does the writing.
 */
@Component
class AccountSignIn implements SignInHandler {

	private final AccountRepository accounts;

	private final SignInMethods methods;

	AccountSignIn(AccountRepository accounts, SignInMethods methods) {
		this.accounts = accounts;
		this.methods = methods;
	}

	@Override
	public SignInResult handle(SignIn signIn) {
		// A passkey belongs to the account, whichever method it was added with.
		Optional<Account> passkeyOwner = signIn.passkeySubject().flatMap(this.accounts::byId);
		if (passkeyOwner.isPresent()) {
			return admit(passkeyOwner.get(), signIn);
		}
		SignInMethod method = SignInMethod.of(signIn.identity());
		Optional<Account> linking = signIn.startedBy(User.class).map(User::accountId).flatMap(this.accounts::byId);
		if (linking.isPresent()) {
			Account owner = this.accounts.byMethod(method).orElse(linking.get());
			return owner.id().equals(linking.get().id()) ? admit(owner, signIn)
					: SignInResult.reject("refused.method-taken");
		}
		String email = signIn.identity().email().orElse(null);
		if (this.methods.wasUnlinked(method, email)) {
			return SignInResult.reject("refused.method-unlinked");
		}
		return this.accounts.find(method, email)
			.map((account) -> admit(account, signIn))
			.orElseGet(() -> welcome(signIn));
	}

	private SignInResult welcome(SignIn signIn) {
		Identity identity = signIn.identity();
		String email = identity.email().orElse(null);
		// Neither another app nor a script can show our onboarding form.
		if (signIn.clientId().isPresent() || wantsToken(signIn)) {
			return admit(this.accounts.draft(email, nameOf(identity)), signIn);
		}
		return SignInResult.session(new Onboarding(identity.provider(), identity.subject(), email, nameOf(identity)))
			.ttl(Duration.ofHours(1));
	}

	private static SignInResult admit(Account account, SignIn signIn) {
		SignInResult.NewSession session = SignInResult.session(account.toSession());
		if (wantsToken(signIn)) {
			// The parameter is user input: it may pick the delivery, never the address.
			return session.asParameter().redirectTo("/script.html").ttl(Duration.ofMinutes(15));
		}
		return session;
	}

	private static boolean wantsToken(SignIn signIn) {
		return signIn.clientId().isEmpty() && "script".equals(signIn.parameters().get("for"));
	}

	private static String nameOf(Identity identity) {
		String name = identity.name()
			.or(() -> identity.email().map((email) -> email.substring(0, email.indexOf('@'))))
			.orElse(identity.subject());
		return name.substring(0, Math.min(name.length(), Account.MAX_NAME_LENGTH));
	}

}
