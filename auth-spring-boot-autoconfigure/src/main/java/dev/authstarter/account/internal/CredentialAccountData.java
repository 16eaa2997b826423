package dev.authstarter.account.internal;

import dev.authstarter.account.AccountData;

/**
 * Passwords and MFA factors. They are deleted after all other data, so that the user can
 * still sign in and repeat a deletion that has failed.
 */
public interface CredentialAccountData extends AccountData {

}
