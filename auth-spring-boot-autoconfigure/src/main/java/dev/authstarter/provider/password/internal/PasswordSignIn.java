package dev.authstarter.provider.password.internal;

import java.util.Optional;

import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.RateLimiter;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.Claimant;
import dev.authstarter.signin.internal.FailedAttempt;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.address.AddressForm;
import dev.authstarter.signin.internal.limit.AccountRateLimiter;

/** Checks an email and password. Responses and timing prevent account enumeration. */
record PasswordSignIn(PasswordAccounts accounts, PasswordHasher hasher, AddressForm form, AccountRateLimiter limits) {

	Outcome serve(Flow flow) {
		Reply.View page = this.accounts.signInPage(this.form.page("password", flow));
		if (!flow.posted() || flow.request().getParameter("password") == null) {
			return page;
		}
		Optional<Address> address = this.form.read(flow);
		if (address.isEmpty()) {
			return page.error(PasswordAccounts.INVALID_EMAIL);
		}
		try {
			return signIn(flow, address.get(), flow.field("password").orElse(""))
				.orElseGet(() -> page.error("invalid_password"));
		}
		catch (SignInException ex) {
			return page.error(ex);
		}
	}

	private Optional<Outcome> signIn(Flow flow, Address address, String password) {
		Claimant.named(address.value()).saveTo(flow.request());
		RateLimiter.Permit guess = this.limits.passwordGuess(flow, address.value());
		Optional<String> stored;
		Optional<String> verifiedHash;
		try {
			stored = this.accounts.findHash(address);
			verifiedHash = this.hasher.verify(password, stored);
		}
		catch (RuntimeException ex) {
			// The password was not checked, so the attempt does not count.
			guess.refund();
			throw ex;
		}
		if (verifiedHash.isEmpty()) {
			FailedAttempt.badCredentials().saveTo(flow.request());
			return Optional.empty();
		}
		guess.refund();
		if (!verifiedHash.equals(stored)
				&& !this.accounts.passwords().replace(address.value(), stored.orElseThrow(), verifiedHash.get())) {
			// Another sign-in has upgraded the hash meanwhile, or a reset has changed it.
			Optional<String> current = this.accounts.findHash(address);
			verifiedHash = this.hasher.verify(password, current).isPresent() ? current : Optional.empty();
		}
		return verifiedHash.map((hash) -> PendingPasswordChange.signedIn(address, hash));
	}

}
