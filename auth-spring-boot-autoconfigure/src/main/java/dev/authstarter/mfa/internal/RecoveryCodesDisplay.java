package dev.authstarter.mfa.internal;

import java.time.Clock;
import java.time.Instant;

import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.internal.Bytes;
import dev.authstarter.signin.internal.flow.ReloadDetector;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.web.internal.account.AccountAction;
import dev.authstarter.web.internal.account.AccountRequest;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Shows new recovery codes once on the page after the redirect. A reload shows them
 * again, until the user has left that page.
 */
record RecoveryCodesDisplay(AuthStore store, FactorRepository factors, Clock clock) {

	private static final String OPEN = "open";

	/**
	 * @param code any one of the codes, always the same
	 */
	boolean mayShow(String code, AccountRequest request) {
		// A POST has just created them, and a HEAD must not use up the one display.
		if (!request.http().getMethod().equals("GET")) {
			return true;
		}
		FactorSet set = this.factors.get(request.session());
		return !RecoveryCodes.consume(set, code, "", 0).equals(set) && isFirstVisit(code, request.http());
	}

	private boolean isFirstVisit(String code, HttpServletRequest request) {
		StoreKey key = StoreKey.of("codes-shown", Bytes.digest("shown " + code));
		Instant expiry = this.clock.instant().plus(AccountAction.Result.LIFETIME);
		if (this.store.putIfAbsent(key, OPEN, expiry)) {
			return true;
		}
		if (ReloadDetector.isReload(request)) {
			return this.store.get(key).filter(OPEN::equals).isPresent();
		}
		this.store.replace(key, OPEN, "left", expiry);
		return false;
	}

}
