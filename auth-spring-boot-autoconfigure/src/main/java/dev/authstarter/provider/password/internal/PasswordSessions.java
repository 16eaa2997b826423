package dev.authstarter.provider.password.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.List;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionRows;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;

/**
 * Remembers which subjects the handler has given an address, so that a reset can end
 * their sessions.
 */
public final class PasswordSessions {

	static final String KIND = "password-subject";

	/** Long enough for a session that is still being issued. */
	private static final Duration SETTLING = Duration.ofMinutes(10);

	private final AuthStore store;

	private final SessionRows rows;

	private final Clock clock;

	public PasswordSessions(AuthStore store, SessionRows rows, Clock clock) {
		this.store = store;
		this.rows = rows;
		this.clock = clock;
	}

	void note(Address address, String subject) {
		StoreKey key = new StoreKey(KIND, Bytes.digest(address.value()), Bytes.digest(subject));
		if (this.store.putIfAbsent(key, Json.write(new Noted(subject, this.clock.millis())), AuthStore.NEVER)) {
			forgetUnused(address);
		}
	}

	/**
	 * A subject that is a hash of a changing record would otherwise leave an entry per
	 * sign-in.
	 */
	private void forgetUnused(Address address) {
		for (StoreEntry entry : entries(address)) {
			Noted noted = Json.read(entry.value(), Noted.class);
			if (noted.at() + SETTLING.toMillis() < this.clock.millis() && this.rows.list(noted.subject()).isEmpty()) {
				this.store.take(entry.key());
			}
		}
	}

	void endAll(Address address) {
		entries(address).forEach((entry) -> endAll(Json.read(entry.value(), Noted.class).subject()));
	}

	void endAll(String subject) {
		this.rows.revokeAll(subject, SessionRevokedEvent.Reason.PASSWORD_CHANGED);
	}

	private List<StoreEntry> entries(Address address) {
		return this.store.list(KIND, Bytes.digest(address.value()));
	}

	private record Noted(String subject, long at) {
	}

}
