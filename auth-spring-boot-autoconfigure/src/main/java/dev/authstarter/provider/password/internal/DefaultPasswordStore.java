package dev.authstarter.provider.password.internal;

import java.util.Optional;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.LogText;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.CredentialGenerations;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;

import org.springframework.util.Assert;

/**
 * Keeps hashes in the auth store, under an unkeyed digest of the address so that they
 * survive key rotation.
 */
public final class DefaultPasswordStore implements PasswordStore {

	private final AuthStore store;

	private final DummyHashRepository dummyHashes;

	public DefaultPasswordStore(AuthStore store) {
		this.store = store;
		this.dummyHashes = new DummyHashRepository(store);
	}

	@Override
	public Optional<String> find(String email) {
		return this.store.get(key(normalize(email))).map((text) -> Json.read(text, Credential.class).hash());
	}

	@Override
	public boolean add(String email, String hash) {
		Assert.hasText(hash, "A password hash must not be empty");
		String address = normalize(email);
		this.dummyHashes.record(hash);
		return this.store.putIfAbsent(key(address), text(address, hash), AuthStore.NEVER);
	}

	@Override
	public boolean replace(String email, String expectedHash, String newHash) {
		String address = normalize(email);
		return this.store.replace(key(address), text(address, expectedHash), text(address, newHash), AuthStore.NEVER);
	}

	@Override
	public boolean delete(String email) {
		String address = normalize(email);
		boolean deleted = this.store.take(key(address)).isPresent();
		new CredentialGenerations(this.store).end(address);
		// Last, so that a deletion by subject can find the address again after a failure.
		PasswordSubjectIndex.removeAll(this.store, address);
		return deleted;
	}

	private static String normalize(String email) {
		return Address.email(email)
			.orElseThrow(() -> new IllegalArgumentException("Not an email address: " + LogText.of(email)))
			.value();
	}

	private static StoreKey key(String address) {
		return StoreKey.of("password", Bytes.encode(Bytes.sha256(address)));
	}

	private static String text(String address, String hash) {
		return Json.write(new Credential(address, hash));
	}

	/** The address is kept so that the hashes can be exported. */
	private record Credential(String email, String hash) {
	}

}
