package dev.authstarter.authorizedclient.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import dev.authstarter.account.AccountData;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreUnavailableException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Stores providers' tokens. They cannot start a session, and jobs need them after a
 * sign-out, so revoking a subject's sessions leaves them alone.
 */
final class TokenRepository implements AccountData {

	private static final Log logger = LogFactory.getLog(TokenRepository.class);

	private static final int MAX_ATTEMPTS = 20;

	private final AuthStore store;

	private final TokenCipher cipher;

	TokenRepository(AuthStore store, TokenCipher cipher) {
		this.store = store;
		this.cipher = cipher;
	}

	Optional<StoredTokens> find(TokenKey key) {
		return this.store.get(key.storeKey()).flatMap((text) -> decrypt(key, text));
	}

	/** Stores the tokens of a sign-in. Nothing else creates an entry. */
	void save(TokenKey key, StoredTokens tokens) {
		for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
			Optional<String> text = this.store.get(key.storeKey());
			StoredTokens merged = text.flatMap((old) -> decrypt(key, old)).map(tokens::replacing).orElse(tokens);
			if (text.isPresent() ? replace(key, text.get(), merged)
					: this.store.putIfAbsent(key.storeKey(), this.cipher.encrypt(key, merged), merged.entryExpiry())) {
				return;
			}
		}
		throw contention();
	}

	/**
	 * Changes an entry by compare-and-set, so that a deleted one stays deleted. Tokens
	 * that are no longer usable get an expiry in the past, which removes them.
	 * @param change may be called more than once
	 * @return the changed tokens, or empty if there were none
	 */
	Optional<StoredTokens> update(TokenKey key, UnaryOperator<StoredTokens> change) {
		for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
			Optional<String> text = this.store.get(key.storeKey());
			Optional<StoredTokens> before = text.flatMap((current) -> decrypt(key, current));
			Optional<StoredTokens> after = before.map(change);
			if (after.equals(before) || replace(key, text.orElseThrow(), after.orElseThrow())) {
				return after;
			}
		}
		throw contention();
	}

	void remove(TokenKey key) {
		this.store.take(key.storeKey());
	}

	private boolean replace(TokenKey key, String expected, StoredTokens tokens) {
		return this.store.replace(key.storeKey(), expected, this.cipher.encrypt(key, tokens), tokens.entryExpiry());
	}

	private Optional<StoredTokens> decrypt(TokenKey key, String text) {
		Optional<StoredTokens> tokens = this.cipher.decrypt(key, text);
		if (tokens.isEmpty()) {
			logger.warn("Stored tokens of provider '%s' could not be decrypted, so their user must sign in there again"
				.formatted(key.provider()));
		}
		return tokens;
	}

	private static StoreUnavailableException contention() {
		return new StoreUnavailableException("A provider's tokens kept changing while they were being stored", null);
	}

	@Override
	public void delete(String subject) {
		keysOf(subject).forEach(this::remove);
	}

	@Override
	public Map<String, ?> export(String subject) {
		List<Map<String, Object>> exported = keysOf(subject).sorted(Comparator.comparing(TokenKey::provider))
			.flatMap((key) -> find(key).map((tokens) -> describe(key, tokens)).stream())
			.toList();
		return exported.isEmpty() ? Map.of() : Map.of("providerTokens", exported);
	}

	private static Map<String, Object> describe(TokenKey key, StoredTokens tokens) {
		return Map.of("provider", key.provider(), "subject", tokens.account().subject(), "scopes",
				tokens.access().scopes(), "updatedAt", tokens.access().storedAt(), "refreshable",
				tokens.refreshToken() != null);
	}

	private Stream<TokenKey> keysOf(String subject) {
		return this.store.list(TokenKey.KIND, TokenKey.owner(subject))
			.stream()
			.map((entry) -> new TokenKey(subject, entry.key().name()));
	}

}
