package dev.authstarter.session.internal.block;

import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.account.AccountBlock;
import dev.authstarter.internal.Json;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.token.internal.DataEncryptionKey;
import dev.authstarter.token.internal.Sealer;

import org.springframework.util.Assert;
import org.springframework.util.function.SingletonSupplier;

/** Blocks and unblocks accounts. */
public final class AccountBlockService {

	private final AuthStore store;

	private final Supplier<Sealer> sealer;

	private final SessionRevoker revoker;

	private final Clock clock;

	public AccountBlockService(AuthStore store, DataEncryptionKey key, SessionRevoker revoker, Clock clock) {
		this.store = store;
		this.sealer = SingletonSupplier.of(key::sealer);
		this.revoker = revoker;
		this.clock = clock;
	}

	public void block(String subject, String reason, Instant until) {
		Assert.hasText(reason, "The reason for a block must not be blank");
		this.store.take(key(subject));
		this.store.putIfAbsent(key(subject), Json.write(new Stored(reason, this.clock.millis(), until.toEpochMilli())),
				until);
		this.revoker.revokeByOriginalSubject(subject, SessionRevokedEvent.Reason.REVOKED);
	}

	public void unblock(String subject) {
		this.store.take(key(subject));
	}

	public Optional<AccountBlock> find(String subject) {
		return this.store.get(key(subject)).map((json) -> Json.read(json, Stored.class));
	}

	private StoreKey key(String subject) {
		return StoreKey.of("block", this.sealer.get().hash("block", subject));
	}

	private record Stored(String text, long from, long to) implements AccountBlock {

		@Override
		public Optional<String> reason() {
			return Optional.of(this.text);
		}

		@Override
		public Instant since() {
			return Instant.ofEpochMilli(this.from);
		}

		@Override
		public Optional<Instant> until() {
			return Optional.of(Instant.ofEpochMilli(this.to)).filter(AuthStore.NEVER::isAfter);
		}

	}

}
