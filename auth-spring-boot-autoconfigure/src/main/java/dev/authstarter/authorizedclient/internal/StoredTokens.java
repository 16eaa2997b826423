package dev.authstarter.authorizedclient.internal;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

import dev.authstarter.store.AuthStore;
import org.jspecify.annotations.Nullable;

/**
 * A subject's tokens for one provider, and their transitions. The lease is part of the
 * same entry, so that one compare-and-set both takes it and proves that the refresh token
 * is current. The component names are the keys of the stored JSON.
 *
 * @param keepUntil the end of an onboarding session, or {@link AuthStore#NEVER}
 */
record StoredTokens(Account account, StoredAccessToken access, @Nullable String refreshToken, Instant keepUntil,
		@Nullable Lease lease) {

	boolean needsRefresh(Instant now) {
		return this.refreshToken != null && this.access.expiresSoon(now);
	}

	boolean isUsable(Instant now) {
		return this.refreshToken != null || !this.access.isExpired(now);
	}

	Instant entryExpiry() {
		Instant expiresAt = this.access.expiresAt();
		return (this.refreshToken == null && expiresAt != null) ? Collections.min(List.of(expiresAt, this.keepUntil))
				: this.keepUntil;
	}

	/**
	 * These tokens of a new sign-in, in place of the old ones. A refresh token that stays
	 * may be in use, so its lease stays too.
	 */
	StoredTokens replacing(StoredTokens old) {
		boolean keepsRefreshToken = this.account.equals(old.account)
				&& (this.refreshToken == null || this.refreshToken.equals(old.refreshToken));
		return keepsRefreshToken
				? new StoredTokens(this.account, this.access, old.refreshToken, this.keepUntil, old.lease) : this;
	}

	/**
	 * These tokens once the refresh token of {@code used} has been redeemed. Whatever a
	 * sign-in has stored meanwhile stays.
	 * @param nextRefreshToken null if the grant has ended
	 */
	StoredTokens afterRefresh(StoredTokens used, StoredAccessToken nextAccess, @Nullable String nextRefreshToken) {
		if (!this.account.equals(used.account) || !Objects.equals(this.refreshToken, used.refreshToken)) {
			return this;
		}
		boolean signedInSince = !this.access.value().equals(used.access.value());
		return new StoredTokens(this.account, signedInSince ? this.access : nextAccess, nextRefreshToken,
				this.keepUntil, null);
	}

	StoredTokens with(StoredAccessToken changed) {
		return new StoredTokens(this.account, changed, this.refreshToken, this.keepUntil, this.lease);
	}

	StoredTokens withLease(@Nullable Lease changed) {
		return new StoredTokens(this.account, this.access, this.refreshToken, this.keepUntil, changed);
	}

	boolean isLeasedTo(String holder) {
		return this.lease != null && this.lease.holder().equals(holder);
	}

	StoredTokens releasedBy(String holder) {
		return isLeasedTo(holder) ? withLease(null) : this;
	}

	StoredTokens keptUntil(Instant end) {
		return new StoredTokens(this.account, this.access, this.refreshToken, end, this.lease);
	}

	@Override
	public String toString() {
		return "StoredTokens[hidden]";
	}

	/** The client and the user at the provider to whom the tokens were issued. */
	record Account(String clientId, String subject) {
	}

	/** One caller's exclusive right to redeem the refresh token. */
	record Lease(String holder, Instant until) {
	}

}
