package dev.authstarter.token.internal;

import java.time.Duration;

import com.nimbusds.jose.JWSAlgorithm;

/**
 * The schedule on which new keys are published and start to sign.
 *
 * @param every how long each key signs
 */
public record KeyRotation(JWSAlgorithm algorithm, Duration every) {

	/** Well above the five minutes for which clients may cache the JWK Set. */
	public static final Duration PUBLISH_AHEAD = Duration.ofMinutes(15);

	SigningKey generate() {
		return SigningKey.generate(this.algorithm);
	}

	/** Publishes the next key if that is due, and prunes retired ones. */
	KeyRing advance(KeyRing ring, long now) {
		boolean due = now + publishAheadSeconds() >= ring.newest().signsFrom() + this.every.toSeconds();
		return (due ? publishNextKey(ring, now) : ring).pruned(now);
	}

	KeyRing publishNextKey(KeyRing ring, long now) {
		return ring.hasPendingKey(now) ? ring : ring.withKey(generate(), now + publishAheadSeconds());
	}

	/**
	 * Only for start-up; otherwise nodes with different settings would keep switching.
	 */
	KeyRing switchAlgorithm(KeyRing ring, long now) {
		// An imported key stays until its rotation, for clients that know only that key.
		return (this.algorithm.getName().equals(ring.newest().jwk().get("alg")) || ring.newest().isImported()) ? ring
				: ring.withKey(generate(), now + publishAheadSeconds());
	}

	private long publishAheadSeconds() {
		return Math.min(PUBLISH_AHEAD.toSeconds(), (this.every.toSeconds() + 1) / 2);
	}

}
