package dev.authstarter.provider.springsecurity.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.BiFunction;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.authstarter.session.RefreshResult;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionPolicy;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.UserStoreProvider;
import dev.authstarter.store.StoreUnavailableException;

/**
 * Asks the user stores again before a session is extended. There can be two users: the
 * one who signed in, whatever record the handler chose, and the one whom a
 * {@link UserSessionRecord} names, however they signed in.
 */
final class UserSessionPolicy implements SessionPolicy {

	private static final Duration SLOW = Duration.ofSeconds(1);

	private static final Duration PAUSE = Duration.ofMinutes(1);

	/** When each session whose renewal has timed out may try again. */
	private final Cache<String, Instant> paused = Caffeine.newBuilder().maximumSize(10_000).build();

	private final UserSessions users;

	private final SessionCodec codec;

	private final Clock clock;

	UserSessionPolicy(UserSessions users, SessionCodec codec, Clock clock) {
		this.users = users;
		this.codec = codec;
		this.clock = clock;
	}

	@Override
	public boolean allowsRenewal(SessionRow row) {
		return hasActiveUser(row);
	}

	@Override
	public boolean hasActiveUser(SessionRow row) {
		return !check(row, (record, found) -> RefreshResult.keep()).ends();
	}

	/**
	 * Every request tries to renew a cookie that is due, so each of them would wait for a
	 * store that hangs.
	 */
	@Override
	public RefreshResult revalidate(SessionRow row) {
		if (row.delivery() != SessionRow.Delivery.COOKIE) {
			return allowsRefreshToken(row) ? check(row) : RefreshResult.end();
		}
		Instant start = this.clock.instant();
		Instant resume = this.paused.getIfPresent(row.id());
		if (resume != null && start.isBefore(resume)) {
			throw new StoreUnavailableException("The user store timed out less than a minute ago", null);
		}
		try {
			return check(row);
		}
		catch (StoreUnavailableException ex) {
			if (this.clock.instant().isAfter(start.plus(SLOW))) {
				this.paused.put(row.id(), this.clock.instant().plus(PAUSE));
			}
			throw ex;
		}
	}

	@Override
	public boolean allowsRefreshToken(SessionRow row) {
		return recordOf(row).map(UserSessionRecord::isReloadable).orElse(true) && identityOf(row)
			.flatMap((identity) -> this.users.findProvider(identity.provider()).map((own) -> own.canReload(identity)))
			.orElse(true);
	}

	private RefreshResult check(SessionRow row) {
		return check(row, (record, found) -> RefreshResult.replace(this.users.create(record.provider(), found)));
	}

	private RefreshResult check(SessionRow row, BiFunction<UserSessionRecord, DirectoryUser, RefreshResult> reloaded) {
		UserSessionRecord record = recordOf(row).filter(UserSessionRecord::isReloadable).orElse(null);
		boolean identityIsInactive = identityOf(row)
			.filter((identity) -> record == null
					|| !record.subject().equals(identity.provider() + ":" + identity.subject()))
			.filter(this::isInactive)
			.isPresent();
		if (identityIsInactive) {
			return RefreshResult.end();
		}
		return (record == null) ? RefreshResult.keep()
				: this.users.reload(record).map((found) -> reloaded.apply(record, found)).orElseGet(RefreshResult::end);
	}

	private boolean isInactive(Identity identity) {
		boolean wasReloadable = SpringSecurityProvider.storeOf(identity)
			.filter(DirectoryUser::isReloadable)
			.isPresent();
		return wasReloadable && this.users.findProvider(identity.provider())
			.filter((provider) -> provider.reload(identity).isEmpty())
			.isPresent();
	}

	private Optional<UserSessionRecord> recordOf(SessionRow row) {
		return row.type().equals(SpringSecurityProvider.TYPE)
				? this.codec.decode(row.type(), row.properties()).map(UserSessionRecord.class::cast) : Optional.empty();
	}

	/** The test on the text spares other providers' sessions the parsing. */
	private static Optional<Identity> identityOf(SessionRow row) {
		String json = row.source().identity();
		return (json != null && json.contains(UserStoreProvider.STORE_CLAIM))
				? StoredIdentity.of(row).map(StoredIdentity::toIdentity) : Optional.empty();
	}

}
