package dev.authstarter.signin;

/**
 * The limits under {@code auth.limits}, for a {@link Provider} or {@link SignInStep} of
 * your own:
 *
 * <pre class="code">
 * RateLimiter.Permit attempt = flow.rateLimiter().guess(username);
 * if (!directory.verify(username, password)) {
 *     return Outcome.page("directory").error("invalid_password");
 * }
 * attempt.refund();
 * return Outcome.finish(Identity.withSubject(username).build());
 * </pre>
 *
 * Count an attempt before making it, so that parallel requests cannot exceed a limit. The
 * counters are in the store and shared by all nodes. Past a limit, each method throws a
 * {@link SignInException} that gives 429 with {@code Retry-After}. Only the starter
 * implements it.
 */
public interface RateLimiter {

	/** Counts a request against {@code requests-per-ip}. */
	Permit request();

	/**
	 * Counts a request, and a guess at an account's secret against
	 * {@code failures-per-account}. Each provider and step has its own counters. If the
	 * provider finishes the sign-in in this request, the browser gets a separate limit
	 * for the account, so that brute-force attempts from elsewhere do not lock it out.
	 * @param account case and surrounding white space are ignored
	 * @return a permit that refunds the guess, but not the request
	 */
	Permit guess(String account);

	/**
	 * Calls each {@link SignInPolicy#beforeSend}, then counts a request, and a message
	 * against {@code messages-per-address}.
	 * @param address an email address, or a phone number with its country code
	 * @return a permit that refunds the message, but not the request
	 */
	Permit message(String address);

	/** One counted attempt. */
	interface Permit {

		/**
		 * Takes the attempt off the count, as after a correct guess. Call it at most
		 * once.
		 */
		void refund();

	}

}
