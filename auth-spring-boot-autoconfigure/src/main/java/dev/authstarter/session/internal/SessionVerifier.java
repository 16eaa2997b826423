package dev.authstarter.session.internal;

import java.time.Clock;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.authstarter.internal.LogText;
import dev.authstarter.token.internal.SignedClaims;
import dev.authstarter.token.internal.VerifyingKeys;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Decides whether a token is a session. Only the signature check is cached: key, expiry
 * and row are looked at every time.
 */
public final class SessionVerifier {

	private static final Log logger = LogFactory.getLog(SessionVerifier.class);

	private static final long MAX_CACHE_BYTES = Math.min(Runtime.getRuntime().maxMemory() / 8, 256L << 20);

	private static final int ENTRY_OVERHEAD_BYTES = 600;

	private final Cache<String, TokenClaims> signed = Caffeine.newBuilder()
		.maximumWeight(MAX_CACHE_BYTES)
		.<String, TokenClaims>weigher((token, claims) -> 2 * token.length() + ENTRY_OVERHEAD_BYTES)
		.executor(Runnable::run)
		.build();

	private final VerifyingKeys keys;

	private final Supplier<String> issuer;

	private final List<String> audiences;

	private final SessionCheck check;

	private final SessionCodec codec;

	private final Clock clock;

	/**
	 * With no audiences given, the tokens that count are those for the issuer's own URL.
	 */
	public SessionVerifier(VerifyingKeys keys, Supplier<String> issuer, List<String> audiences, SessionCheck check,
			SessionCodec codec, Clock clock) {
		this.keys = keys;
		this.issuer = issuer;
		this.audiences = audiences;
		this.check = check;
		this.codec = codec;
		this.clock = clock;
	}

	public Optional<VerifiedSession<?>> verify(String token) {
		return claims(token).filter(this::isCurrent)
			.filter(this::isForUs)
			.filter(this.check::stands)
			.flatMap(this::session);
	}

	/**
	 * The claims of a live token for any audience, as the issuer's own endpoints need
	 * them.
	 */
	public Optional<TokenClaims> inspect(String token) {
		return claims(token).filter(this::isCurrent).filter(this.check::stands);
	}

	/**
	 * The claims of a token that the issuer signed, even if it has expired or was
	 * revoked.
	 */
	public Optional<TokenClaims> claims(String token) {
		TokenClaims cached = this.signed.getIfPresent(token);
		if (cached != null) {
			return this.keys.find(cached.keyId()).isPresent() ? Optional.of(cached) : Optional.empty();
		}
		Optional<TokenClaims> claims = SignedClaims.verify(token, this.keys)
			.flatMap(TokenClaims::of)
			.filter((found) -> found.issuer().equals(this.issuer.get()));
		claims.ifPresent((found) -> remember(token, found));
		return claims;
	}

	private void remember(String token, TokenClaims claims) {
		this.signed.put(token, claims);
		if (!isForUs(claims) && logger.isInfoEnabled()) {
			logger.info("A token for %s is no session here. To accept it, add its audience to auth.audiences."
				.formatted(LogText.of(claims.audiences())));
		}
	}

	private boolean isCurrent(TokenClaims claims) {
		long now = this.clock.millis() / 1000;
		return now >= claims.notBefore() && now < claims.expiresAt();
	}

	private boolean isForUs(TokenClaims claims) {
		return this.audiences.isEmpty() ? claims.audiences().contains(claims.issuer())
				: !Collections.disjoint(this.audiences, claims.audiences());
	}

	/**
	 * Each caller gets its own copy of the record, so no request can change another's.
	 */
	private Optional<VerifiedSession<?>> session(TokenClaims claims) {
		return this.codec.decode(claims.type(), claims.properties())
			.map((record) -> new VerifiedSession<>(claims.type(), record, claims.subject(), claims.sessionId(),
					Instant.ofEpochSecond(claims.issuedAt()), Instant.ofEpochSecond(claims.expiresAt()),
					claims.scopes()));
	}

}
