package dev.authstarter.issuer.internal;

import java.util.ArrayList;
import java.util.List;

import dev.authstarter.signin.RateLimiter;
import dev.authstarter.store.StoreUnavailableException;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * The rate-limit charges that a request made while its dynamic client was identified. The
 * token endpoint refunds them when it issues tokens, because a hosted agent refreshes for
 * all of its users from a few IP addresses.
 */
public final class RefundableCharges {

	private static final String ATTRIBUTE = RefundableCharges.class.getName();

	private static final Log logger = LogFactory.getLog(RefundableCharges.class);

	private final List<RateLimiter.Permit> charges = new ArrayList<>();

	private RefundableCharges() {
	}

	public static void add(HttpServletRequest request, RateLimiter.Permit permit) {
		if (request.getAttribute(ATTRIBUTE) == null) {
			request.setAttribute(ATTRIBUTE, new RefundableCharges());
		}
		((RefundableCharges) request.getAttribute(ATTRIBUTE)).charges.add(permit);
	}

	/** Never fails, since the client must still get the tokens that were issued. */
	public static void refund(HttpServletRequest request) {
		if (request.getAttribute(ATTRIBUTE) instanceof RefundableCharges made) {
			try {
				made.charges.forEach(RateLimiter.Permit::refund);
			}
			catch (StoreUnavailableException ex) {
				logger.debug("A rate-limit charge could not be refunded", ex);
			}
		}
	}

}
