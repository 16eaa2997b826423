package dev.authstarter.web;

import java.util.Set;

/**
 * Declare a bean of this type if one account can have several sign-in methods, so that
 * the re-authentication page offers exactly those.
 * <p>
 * Without one, the page offers the providers of the subject's live sessions. A passkey is
 * offered either way if the subject has one.
 */
@FunctionalInterface
public interface AccountMethods {

	/**
	 * The names of the providers with which this subject can sign in. Empty if the
	 * application does not know the subject, which leaves the choice to the starter.
	 */
	Set<String> providersOf(String subject);

}
