package dev.authstarter.signin.internal;

import dev.authstarter.internal.Bytes;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import org.jspecify.annotations.Nullable;

/**
 * Gives each address's password a generation, which survives resets and ends when the
 * password is deleted. A passkey is bound to it, so that it cannot open a later account
 * with the same address.
 */
public final class CredentialGenerations {

	private final AuthStore store;

	public CredentialGenerations(AuthStore store) {
		this.store = store;
	}

	/** Creates the generation on first use. */
	public String current(String address) {
		String created = Bytes.randomText(9);
		return this.store.putIfAbsent(key(address), created, AuthStore.NEVER) ? created
				: this.store.get(key(address)).orElse(created);
	}

	public boolean isCurrent(String address, @Nullable String generation) {
		return this.store.get(key(address)).filter((current) -> current.equals(generation)).isPresent();
	}

	/** Call this when a password is deleted, and before an address gets a first one. */
	public void end(String address) {
		this.store.take(key(address));
	}

	/** For a password that moves to an address with no generation. */
	public void copy(String from, String to) {
		this.store.get(key(from))
			.ifPresent((generation) -> this.store.putIfAbsent(key(to), generation, AuthStore.NEVER));
	}

	private static StoreKey key(String address) {
		return StoreKey.of("password-tenure", Bytes.digest(address));
	}

}
