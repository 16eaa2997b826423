package dev.authstarter.store;

import java.time.Instant;

/**
 * An entry as a store holds it.
 *
 * @param key its name
 * @param value its text
 * @param expiresAt when it ends, to the millisecond
 */
public record StoreEntry(StoreKey key, String value, Instant expiresAt) {

	@Override
	public String toString() {
		return "StoreEntry[" + this.key + ", expiresAt=" + this.expiresAt + "]";
	}

}
