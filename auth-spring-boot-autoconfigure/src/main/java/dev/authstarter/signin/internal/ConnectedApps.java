package dev.authstarter.signin.internal;

import java.util.List;
import java.util.Map;

import dev.authstarter.session.internal.SessionRow;

/**
 * The third parties that a person has let in, for the account page. The issuer package
 * implements it.
 */
public interface ConnectedApps {

	/** Plain data, newest first. */
	List<Map<String, Object>> of(String subject);

	/**
	 * Ends an app's sessions and forgets the consent. False if the subject has no such
	 * app.
	 * @param id an app's, or that of one of its installations
	 */
	boolean remove(String subject, String id);

	boolean includes(SessionRow row);

}
