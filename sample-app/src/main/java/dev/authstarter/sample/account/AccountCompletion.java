package dev.authstarter.sample.account;

import dev.authstarter.sample.session.User;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInCompletionHandler;
import dev.authstarter.signin.SignInException;

import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;

/**
 * Stores what {@link AccountSignIn} chose, once the sign-in can no longer be cancelled.
 * Minutes may have passed, so it checks again. An exception leaves no row and no session.
 */
@Component
class AccountCompletion implements SignInCompletionHandler {

	private final AccountRepository accounts;

	private final SignInMethods methods;

	AccountCompletion(AccountRepository accounts, SignInMethods methods) {
		this.accounts = accounts;
		this.methods = methods;
	}

	@Override
	@Transactional
	public void onCompletion(SignIn signIn, SessionInfo session) {
		session.properties(User.class).ifPresent((user) -> store(user, signIn));
	}

	private void store(User user, SignIn signIn) {
		Account chosen = new Account(user.accountId(), user.name(), user.email(), user.admin());
		require(this.accounts.byId(chosen.id()).isPresent() || this.accounts.insert(chosen));
		if (signIn.passkeySubject().isEmpty()) {
			SignInMethod method = SignInMethod.of(signIn.identity());
			String email = signIn.identity().email().orElse(null);
			require(signIn.startedBy(User.class).isPresent() || !this.methods.wasUnlinked(method, email));
			require(this.methods.link(chosen.id(), method, email));
		}
	}

	private static void require(boolean unchanged) {
		if (!unchanged) {
			throw new SignInException("account_changed", "The account changed during the sign-in");
		}
	}

}
