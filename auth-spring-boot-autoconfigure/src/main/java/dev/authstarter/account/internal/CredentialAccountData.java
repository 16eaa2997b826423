package dev.authstarter.account.internal;

import dev.authstarter.account.AccountData;

/**
 * Passwords and MFA factors. They are deleted after all other data, so that the user can
 * still sign in and repeat a deletion that has failed.
 */
public interface CredentialAccountData extends AccountData {

	/**
	 * Makes sure that the next person to have this email address finds no credential
	 * under it. Its former subjects remain. It must be idempotent.
	 */
	void releaseAddress(String address);

}
