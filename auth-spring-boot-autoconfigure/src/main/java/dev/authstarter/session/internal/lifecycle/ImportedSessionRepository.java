package dev.authstarter.session.internal.lifecycle;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;

/**
 * Stores sessions that are imported from OpenAuth. A session's id is derived from its
 * OpenAuth refresh token, so the token finds its row without an index.
 */
public final class ImportedSessionRepository {

	private static final Pattern TOKEN = Pattern.compile("(?s)(.+):\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

	private static final int NAME_LENGTH = 16;

	private static final String ALIAS = "alias";

	private final AuthStore store;

	public ImportedSessionRepository(AuthStore store) {
		this.store = store;
	}

	/** Empty unless the token is {@code subject:uuid}, as OpenAuth's are. */
	public static Optional<String> idOf(String token) {
		Matcher parts = TOKEN.matcher(token);
		return parts.matches()
				? Optional
					.of(SessionIds.owner(parts.group(1)) + Bytes.digest("adopted " + token).substring(0, NAME_LENGTH))
				: Optional.empty();
	}

	public boolean exists(SessionRow row) {
		return this.store.get(SessionRepository.key(row)).isPresent();
	}

	/**
	 * Returns false if the row exists already.
	 * @param aliases further subjects under which the session is listed and revoked. The
	 * entries never expire, since refreshes can extend the session indefinitely
	 */
	public boolean save(SessionRow row, Collection<String> aliases) {
		for (String alias : aliases) {
			if (!alias.equals(row.subject())) {
				StoreKey key = new StoreKey(SessionIndex.BY_ORIGIN, SessionIndex.subjectOwner(alias), row.id());
				this.store.putIfAbsent(key, ALIAS, AuthStore.NEVER);
			}
		}
		return this.store.putIfAbsent(SessionRepository.key(row), Json.write(row),
				Instant.ofEpochSecond(row.expiresAt()));
	}

	public List<String> aliasedIds(String subject) {
		return this.store.list(SessionIndex.BY_ORIGIN, SessionIndex.subjectOwner(subject))
			.stream()
			.filter((entry) -> entry.value().equals(ALIAS))
			.map((entry) -> entry.key().name())
			.toList();
	}

	public void delete(SessionRow row) {
		this.store.take(SessionRepository.key(row));
	}

}
