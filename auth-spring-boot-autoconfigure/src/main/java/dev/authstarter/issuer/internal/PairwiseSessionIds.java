package dev.authstarter.issuer.internal;

import dev.authstarter.session.internal.lifecycle.SessionIds;
import dev.authstarter.token.internal.Sealer;

/**
 * Masks session ids for third parties. An id begins with a hash of the subject, which
 * would let clients correlate a user.
 */
public final class PairwiseSessionIds {

	private static final String ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

	private final Sealer sealer;

	public PairwiseSessionIds(Sealer sealer) {
		this.sealer = sealer;
	}

	/**
	 * The result is one character longer than an id, which is how {@link #decode}
	 * recognizes it.
	 */
	public String encode(String sessionId) {
		return "t" + masked(sessionId);
	}

	String decode(String text) {
		return (text.length() == SessionIds.LENGTH + 1) ? masked(text.substring(1)) : text;
	}

	/** An XOR, so it also unmasks. */
	private String masked(String id) {
		String pad = this.sealer.hash("session alias", id.substring(SessionIds.OWNER_LENGTH));
		char[] masked = id.toCharArray();
		for (int i = 0; i < SessionIds.OWNER_LENGTH; i++) {
			masked[i] = ALPHABET.charAt(ALPHABET.indexOf(masked[i]) ^ ALPHABET.indexOf(pad.charAt(i)));
		}
		return new String(masked);
	}

}
