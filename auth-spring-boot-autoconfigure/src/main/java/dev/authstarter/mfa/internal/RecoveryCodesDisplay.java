package dev.authstarter.mfa.internal;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;

import dev.authstarter.accountpage.internal.AccountPageUrls;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.internal.Bytes;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.flow.ReloadDetector;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Lets the page behind a redirect show new recovery codes once. A reload shows them
 * again, until the person has left the page.
 */
public final class RecoveryCodesDisplay {

	/** The codes' name in a result and in a page's model. */
	public static final String CODES = "recoveryCodes";

	/** In a result whose codes may not be shown. */
	public static final String HIDDEN = "codesHidden";

	private static final String OPEN = "open";

	private final AuthStore store;

	private final FactorRepository factors;

	private final Clock clock;

	public RecoveryCodesDisplay(AuthStore store, FactorRepository factors, Clock clock) {
		this.store = store;
		this.factors = factors;
		this.clock = clock;
	}

	/** The result, without codes that may not be shown. */
	public Map<String, Object> filter(Map<String, Object> result, SessionRow row, HttpServletRequest request) {
		if (!(result.get(CODES) instanceof List<?> codes) || request.getMethod().equals("HEAD")) {
			return result;
		}
		String first = String.valueOf(codes.get(0));
		return (isValid(first, row) && isFirstVisit(first, request)) ? result : Map.of(HIDDEN, true);
	}

	private boolean isValid(String code, SessionRow row) {
		FactorSet set = this.factors.get(this.factors.ownerOf(row));
		// Nothing is stored: only a valid code would change the set.
		return !RecoveryCodes.consume(set, code, "", 0).equals(set);
	}

	private boolean isFirstVisit(String code, HttpServletRequest request) {
		StoreKey key = StoreKey.of("codes-shown", Bytes.digest("shown " + code));
		Instant expiry = this.clock.instant().plus(AccountPageUrls.LIFETIME);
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
