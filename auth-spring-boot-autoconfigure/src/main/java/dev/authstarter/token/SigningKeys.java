package dev.authstarter.token;

import java.util.List;

/**
 * Inject this to replace the signing key ahead of {@code auth.keys.rotate-every}. Only
 * the starter implements it, and there is no such bean while
 * {@code auth.keys.private-key} is set.
 * <p>
 * A change holds at once on this node, and within {@code auth.session.recheck} on others.
 */
public interface SigningKeys {

	/** The {@code kid} of each published key, oldest first. */
	List<String> ids();

	/**
	 * Publishes a new key, which starts to sign once other services have had time to
	 * fetch it. Nobody is signed out. Does nothing while such a key is already waiting.
	 */
	void rotate();

	/**
	 * Revokes a key that may have leaked, and with it every token that it signed. The
	 * secrets that were stored beside it are replaced too, which invalidates every
	 * refresh token, and every pending link, code and sign-in.
	 * @return whether there was such a key
	 */
	boolean withdraw(String keyId);

}
