package dev.authstarter.signin.internal.account;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.account.AccountBlock;
import dev.authstarter.account.Accounts;
import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.internal.LogText;
import dev.authstarter.session.internal.ImpersonationDeniedException;
import dev.authstarter.session.internal.block.AccountBlockService;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;

import org.springframework.util.Assert;

/** Checks the arguments and the caller, and publishes the events. */
public record DefaultAccounts(AccountDeleter deleter, AccountExporter exporter, AccountUnlocker unlocker,
		AccountBlockService blocks, AuthEvents events, StoreMode mode) implements Accounts {

	@Override
	public void delete(String subject, String... addresses) {
		requireAllowed("Accounts.delete", subject);
		List<String> normalised = Stream.of(addresses).map(DefaultAccounts::normalise).toList();
		try {
			this.deleter.delete(subject, normalised);
		}
		catch (RuntimeException ex) {
			this.events.failure(AuthEvent.ACCOUNT_DELETED, ErrorCodes.of(ex)).subject(subject).publish();
			throw ex;
		}
		this.events.success(AuthEvent.ACCOUNT_DELETED).subject(subject).publish();
	}

	private static String normalise(String address) {
		return Address.parse(address)
			.orElseThrow(() -> new IllegalArgumentException(
					"Not an email address or a phone number in international format: " + LogText.of(address)))
			.value();
	}

	@Override
	public Map<String, Object> export(String subject) {
		requireAllowed("Accounts.export", subject);
		Map<String, Object> export = this.exporter.export(subject);
		this.events.success(AuthEvent.ACCOUNT_EXPORTED).subject(subject).publish();
		return export;
	}

	@Override
	public void block(String subject, String reason) {
		block(subject, reason, AuthStore.NEVER);
	}

	@Override
	public void block(String subject, String reason, Instant until) {
		requireAllowed("Accounts.block", subject);
		this.blocks.block(subject, reason, until);
	}

	@Override
	public void unblock(String subject) {
		requireAllowed("Accounts.unblock", subject);
		this.blocks.unblock(subject);
	}

	@Override
	public Optional<AccountBlock> findBlock(String subject) {
		return this.blocks.find(subject);
	}

	@Override
	public void unlock(String address) {
		requireAllowed("Accounts.unlock");
		Assert.hasText(address, "The address must not be blank");
		List<String> subjects = this.unlocker.unlock(address);
		if (subjects.isEmpty()) {
			this.events.success(AuthEvent.ACCOUNT_UNLOCKED).address(address).publish();
		}
		subjects.forEach((subject) -> this.events.success(AuthEvent.ACCOUNT_UNLOCKED).subject(subject).publish());
	}

	private void requireAllowed(String operation, String subject) {
		requireAllowed(operation);
		Assert.hasText(subject, "The subject must not be blank");
	}

	private void requireAllowed(String operation) {
		ImpersonationDeniedException.throwIfImpersonating(operation);
		if (this.mode.stateless()) {
			throw new UnsupportedOperationException(operation + " needs a store, but auth.store.type is 'none'");
		}

	}

}
