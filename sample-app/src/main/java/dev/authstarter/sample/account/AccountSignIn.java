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

/** Turns what a provider has proven into one of this application's sessions. */
@Component
class AccountSignIn implements SignInHandler {

	private final Accounts accounts;

	private final SignInMethods methods;

	AccountSignIn(Accounts accounts, SignInMethods methods) {
		this.accounts = accounts;
		this.methods = methods;
	}

	@Override
	public SignInResult handle(SignIn signIn) {
		Identity identity = signIn.identity();
		SignInMethod method = new SignInMethod(identity.provider(), identity.subject());
		Optional<User> linking = signIn.startedBy(User.class);
		if (linking.isPresent() && !this.methods.link(linking.get().accountId(), method)) {
			return SignInResult.reject("refused.method-taken");
		}
		if (this.methods.wasUnlinked(method)) {
			return SignInResult.reject("refused.method-unlinked");
		}
		String email = identity.email().orElse(null);
		// Neither another app nor a script can show our onboarding form.
		if (signIn.clientId().isPresent() || wantsToken(signIn)) {
			return admit(this.accounts.findOrCreate(method, email, nameOf(identity)), signIn);
		}
		Onboarding newcomer = new Onboarding(method.provider(), method.subject(), email, nameOf(identity));
		return this.accounts.find(method, email)
			.map((account) -> admit(account, signIn))
			.orElseGet(() -> SignInResult.session(newcomer).ttl(Duration.ofHours(1)));
	}

	private static SignInResult admit(Account account, SignIn signIn) {
		if (account.disabled()) {
			return SignInResult.reject("refused.disabled");
		}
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
