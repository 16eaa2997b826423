package dev.authstarter.token.internal;

import java.time.Duration;

import com.nimbusds.jose.JWSAlgorithm;

/**
 * When a new key is made, and when it starts to sign.
 *
 * @param every how long each key signs
 */
public record KeyRotation(JWSAlgorithm algorithm, Duration every) {

	/** Well above the five minutes for which others may cache the key set. */
	public static final Duration PUBLISH_AHEAD = Duration.ofMinutes(15);

	SigningKey generate() {
		return SigningKey.generate(this.algorithm);
	}

	/** The ring after whatever the schedule asks for by now. */
	KeyRing advance(KeyRing ring, long now) {
		boolean due = now + publishAheadSeconds() >= ring.newest().signsFrom() + this.every.toSeconds();
		return (due ? publishNextKey(ring, now) : ring).pruned(now);
	}

	/** Adds the next key, unless one is waiting. */
	KeyRing publishNextKey(KeyRing ring, long now) {
		return ring.hasPendingKey(now) ? ring : ring.withKey(generate(), now + publishAheadSeconds());
	}

	/** Only at start-up, or nodes with different settings would take turns for ever. */
	KeyRing switchAlgorithm(KeyRing ring, long now) {
		// Clients that know only an adopted key get until its rotation.
		return (this.algorithm.getName().equals(ring.newest().jwk().get("alg")) || ring.newest().isAdopted()) ? ring
				: ring.withKey(generate(), now + publishAheadSeconds());
	}

	private long publishAheadSeconds() {
		return Math.min(PUBLISH_AHEAD.toSeconds(), (this.every.toSeconds() + 1) / 2);
	}

}
