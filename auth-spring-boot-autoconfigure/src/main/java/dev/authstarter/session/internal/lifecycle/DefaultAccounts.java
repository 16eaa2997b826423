package dev.authstarter.session.internal.lifecycle;

import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.account.AccountBlock;
import dev.authstarter.account.AccountData;
import dev.authstarter.account.Accounts;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.block.AccountBlockService;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;

import org.springframework.core.Ordered;
import org.springframework.util.Assert;

/**
 * Deletes and exports an account through its sessions and the {@link AccountData} beans.
 */
public final class DefaultAccounts implements Accounts {

	private final SessionRepository sessions;

	private final SessionRevoker revoker;

	private final Supplier<List<AccountData>> accountData;

	private final AccountBlockService blocks;

	private final StoreMode mode;

	public DefaultAccounts(SessionRepository sessions, SessionRevoker revoker, Supplier<List<AccountData>> accountData,
			AccountBlockService blocks, StoreMode mode) {
		this.sessions = sessions;
		this.revoker = revoker;
		this.accountData = accountData;
		this.blocks = blocks;
		this.mode = mode;
	}

	/**
	 * The second revocation catches a sign-in that finished before the credentials were
	 * gone, and a session in which the subject impersonates another. It is also the first
	 * to call {@link SessionHook#afterRevokeAll}, whose implementations remove indexes
	 * that a deletion, or its retry, still needs.
	 */
	@Override
	public void delete(String subject) {
		requireStore();
		this.revoker.revokeOthers(subject, null, (row) -> true);
		// Stops at the first failure, so that second factors are never deleted while the
		// password that they protect is still there.
		this.accountData.get()
			.stream()
			.sorted(Comparator.comparing(DefaultAccounts::asksToBeLast))
			.forEach((data) -> data.delete(subject));
		this.revoker.revokeByOriginalSubject(subject, SessionRevokedEvent.Reason.REVOKED);
		this.revoker.afterAccountDeleted(subject);
	}

	/** Spring gives the lowest precedence to beans without an order too. */
	private static boolean asksToBeLast(AccountData data) {
		return data instanceof Ordered ordered && ordered.getOrder() == Ordered.LOWEST_PRECEDENCE;
	}

	@Override
	public Map<String, Object> export(String subject) {
		requireStore();
		Map<String, Object> export = new LinkedHashMap<>();
		export.put("sessions", this.sessions.list(subject));
		for (AccountData data : this.accountData.get()) {
			data.export(subject)
				.forEach((key, value) -> Assert.state(export.put(key, value) == null,
						() -> "More than one AccountData bean exports '%s'".formatted(key)));
		}
		return export;
	}

	@Override
	public void block(String subject, String reason) {
		block(subject, reason, AuthStore.NEVER);
	}

	@Override
	public void block(String subject, String reason, Instant until) {
		this.blocks.block(subject, reason, until);
	}

	@Override
	public void unblock(String subject) {
		this.blocks.unblock(subject);
	}

	@Override
	public Optional<AccountBlock> findBlock(String subject) {
		return this.blocks.find(subject);
	}

	private void requireStore() {
		if (this.mode.stateless()) {
			throw new UnsupportedOperationException(
					"Accounts cannot be deleted or exported while auth.store.type is 'none'");
		}
	}

}
