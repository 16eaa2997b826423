package dev.authstarter.signin.internal;

import dev.authstarter.internal.Bytes;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import org.jspecify.annotations.Nullable;

/**
 * Tells an address's password, through all its resets, from one that the address gets
 * after that was deleted. A passkey must not open the later one's account.
 */
public final class CredentialGenerations {

	private final AuthStore store;

	public CredentialGenerations(AuthStore store) {
		this.store = store;
	}

	/** Names the present one. Nothing is stored for an address until this is asked. */
	public String current(String address) {
		String made = Bytes.randomText(9);
		return this.store.putIfAbsent(key(address), made, AuthStore.NEVER) ? made
				: this.store.get(key(address)).orElse(made);
	}

	public boolean isCurrent(String address, @Nullable String tenure) {
		return this.store.get(key(address)).filter((current) -> current.equals(tenure)).isPresent();
	}

	/** Call this before an address that has no password is given one. */
	public void end(String address) {
		this.store.take(key(address));
	}

	private static StoreKey key(String address) {
		return StoreKey.of("password-tenure", Bytes.digest(address));
	}

}
