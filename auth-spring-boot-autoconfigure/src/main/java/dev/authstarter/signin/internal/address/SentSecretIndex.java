package dev.authstarter.signin.internal.address;

import java.time.Clock;
import java.time.Duration;

import dev.authstarter.account.AccountData;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.token.internal.Sealer;

/**
 * Indexes unused links and codes by their recipient, so that they end when the address's
 * account is deleted or moves away. An entry expires with its link or code.
 */
public final class SentSecretIndex implements AccountData {

	private static final String KIND = "sent-secret";

	private final AuthStore store;

	private final Sealer sealer;

	private final Clock clock;

	public SentSecretIndex(AuthStore store, Sealer sealer, Clock clock) {
		this.store = store;
		this.sealer = sealer;
		this.clock = clock;
	}

	void add(Address recipient, StoreKey secret, Duration ttl) {
		String json = Json.write(secret);
		this.store.putIfAbsent(new StoreKey(KIND, owner(recipient.value()), Bytes.digest(json)), json,
				this.clock.instant().plus(ttl));
	}

	@Override
	public void deleteAddress(String address) {
		for (StoreEntry entry : this.store.list(KIND, owner(address))) {
			this.store.take(Json.read(entry.value(), StoreKey.class));
			this.store.take(entry.key());
		}
	}

	private String owner(String address) {
		return this.sealer.hash("recipient", address);
	}

}
