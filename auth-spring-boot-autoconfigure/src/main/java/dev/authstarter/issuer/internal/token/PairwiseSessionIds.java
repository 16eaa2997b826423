package dev.authstarter.issuer.internal.token;

import dev.authstarter.session.internal.lifecycle.SessionIds;
import dev.authstarter.token.internal.Sealer;

/**
 * What a third party is told in place of a session's id, which begins with a hash of the
 * subject.
 */
public final class PairwiseSessionIds {

	private static final String ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

	private final Sealer sealer;

	public PairwiseSessionIds(Sealer sealer) {
		this.sealer = sealer;
	}

	/**
	 * One character longer than an id, so that a node that knows no third parties finds
	 * no row by it.
	 */
	public String encode(String sessionId) {
		return "t" + masked(sessionId);
	}

	/** The id that an alias stands for; an id stands for itself. */
	String decode(String text) {
		return (text.length() == SessionIds.LENGTH + 1) ? masked(text.substring(1)) : text;
	}

	/** Its own inverse. */
	private String masked(String id) {
		String pad = this.sealer.hash("session alias", id.substring(SessionIds.OWNER_LENGTH));
		char[] masked = id.toCharArray();
		for (int i = 0; i < SessionIds.OWNER_LENGTH; i++) {
			masked[i] = ALPHABET.charAt(ALPHABET.indexOf(masked[i]) ^ ALPHABET.indexOf(pad.charAt(i)));
		}
		return new String(masked);
	}

}
