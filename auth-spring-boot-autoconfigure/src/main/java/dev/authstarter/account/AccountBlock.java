package dev.authstarter.account;

import java.time.Instant;
import java.util.Optional;

/**
 * The block on an account, as returned by {@link Accounts#findBlock}. Only the starter
 * implements this interface.
 */
public interface AccountBlock {

	/**
	 * Returns the reason that was given, which the user is never shown.
	 * @return the reason, or empty once the account has been deleted
	 */
	Optional<String> reason();

	/**
	 * Returns when the account was blocked.
	 */
	Instant since();

	/**
	 * Returns when the block ends by itself, or empty if it does not.
	 */
	Optional<Instant> until();

}
