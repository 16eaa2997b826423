package dev.authstarter.session.internal.verification;

import java.time.Clock;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

import dev.authstarter.internal.LogText;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.verification.VerifiedTokenCache.Entry;
import dev.authstarter.token.internal.SignedClaims;
import dev.authstarter.token.internal.VerifyingKey;
import dev.authstarter.token.internal.VerifyingKeys;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Verifies session tokens. The signature check is cached; the key, the expiry and
 * revocation are checked on every call.
 */
public final class SessionVerifier {

	private static final Log logger = LogFactory.getLog(SessionVerifier.class);

	private final VerifiedTokenCache tokens = new VerifiedTokenCache();

	private final SignatureCheckThrottle throttle;

	private final VerifyingKeys keys;

	private final Supplier<String> issuer;

	private final List<String> audiences;

	private final RevocationCheck check;

	private final SessionCodec codec;

	private final Clock clock;

	/** With no audiences, only tokens for the issuer's own URL are accepted. */
	public SessionVerifier(VerifyingKeys keys, Supplier<String> issuer, List<String> audiences, RevocationCheck check,
			SessionCodec codec, Clock clock) {
		this.keys = keys;
		this.issuer = issuer;
		this.audiences = audiences;
		this.check = check;
		this.codec = codec;
		this.throttle = new SignatureCheckThrottle(clock);
		this.clock = clock;
	}

	public Optional<VerifiedSession<?>> verify(String token) {
		return verifyWithAudience(null, token);
	}

	/** As {@link #verify}, but also accepts the given audience. */
	public Optional<VerifiedSession<?>> verifyWithAudience(@Nullable String audience, String token) {
		Entry verified = findOrVerify(token, false, SessionTokenClaims::of);
		return (verified != null && verified.claims().actor() == null) ? accept(verified, audience, token)
				: Optional.empty();
	}

	/**
	 * As {@link #verify}, for the cookie of the application that issued the token.
	 * Nothing else accepts an impersonation. The caller must check its actor's session.
	 */
	public Optional<VerifiedSession<?>> verifyCookie(String token) {
		Entry verified = findOrVerify(token, false, SessionTokenClaims::of);
		return (verified != null) ? accept(verified, null, token) : Optional.empty();
	}

	private Optional<VerifiedSession<?>> accept(Entry verified, @Nullable String audience, String token) {
		SessionTokenClaims claims = verified.claims();
		boolean accepted = claims.actor() != null || isForThisApplication(claims)
				|| (audience != null && claims.audiences().contains(audience));
		if (!accepted || !isActive(token, claims)) {
			return Optional.empty();
		}
		return (verified.record() != null) ? Optional.of(session(claims, verified.record())) : session(claims);
	}

	/**
	 * Verifies a token that is valid only at one protected resource, regardless of {@code
	 * auth.audiences}.
	 * @param reader returns empty for any other kind of token
	 */
	public Optional<VerifiedSession<?>> verifyResourceToken(String resource, String token,
			Function<SignedClaims, Optional<SessionTokenClaims>> reader) {
		return introspectResourceToken(token, reader).filter((claims) -> claims.audiences().contains(resource))
			.flatMap(this::session);
	}

	/** The claims of an active resource token, for any resource. */
	public Optional<SessionTokenClaims> introspectResourceToken(String token,
			Function<SignedClaims, Optional<SessionTokenClaims>> reader) {
		return resourceTokenClaims(token, reader).filter((claims) -> isActive(token, claims));
	}

	/** The claims of a resource token, even if it has expired or was revoked. */
	public Optional<SessionTokenClaims> resourceTokenClaims(String token,
			Function<SignedClaims, Optional<SessionTokenClaims>> reader) {
		return Optional.ofNullable(findOrVerify(token, true, reader)).map(Entry::claims);
	}

	/** The claims of an active token for any audience, for the issuer's own endpoints. */
	public Optional<SessionTokenClaims> introspect(String token) {
		return claims(token).filter((claims) -> isActive(token, claims));
	}

	/**
	 * The claims of a token that the issuer signed, even if it has expired or was
	 * revoked.
	 */
	public Optional<SessionTokenClaims> claims(String token) {
		return cookieClaims(token).filter((claims) -> claims.actor() == null);
	}

	/** As {@link #claims}, but also those of an impersonation. */
	public Optional<SessionTokenClaims> cookieClaims(String token) {
		return Optional.ofNullable(findOrVerify(token, false, SessionTokenClaims::of)).map(Entry::claims);
	}

	/**
	 * Checks the signature and issuer of any JWT, without caching. A token that the
	 * reader rejects counts as invalid for the throttle, since it costs as much as a
	 * forged one.
	 */
	public <T> Optional<T> verifySignature(String token, Function<SignedClaims, Optional<T>> reader) {
		return this.throttle.check(() -> SignedClaims.verify(token, this.keys)
			.filter((claims) -> claims.text("iss").equals(this.issuer.get()))
			.flatMap(reader));
	}

	private @Nullable Entry findOrVerify(String token, boolean resourceToken,
			Function<SignedClaims, Optional<SessionTokenClaims>> reader) {
		Entry cached = this.tokens.get(token);
		if (cached != null && this.keys.find(cached.claims().keyId()).filter(cached.key()::isSameAs).isPresent()) {
			return (cached.resourceToken() == resourceToken) ? cached : null;
		}
		return verifySignature(token, (verified) -> reader.apply(verified)
			.map((claims) -> cache(token, verified.key(), claims, resourceToken))).orElse(null);
	}

	private Entry cache(String token, VerifyingKey key, SessionTokenClaims claims, boolean resourceToken) {
		if (!resourceToken && claims.actor() == null && !isForThisApplication(claims) && logger.isInfoEnabled()) {
			logger.info(("A token for the audiences %s is not accepted as a session by this application. "
					+ "To accept it, add its audience to auth.audiences.")
				.formatted(LogText.of(claims.audiences())));
		}
		Object shared = this.codec.isImmutable(claims.type())
				? this.codec.decode(claims.type(), claims.properties()).orElse(null) : null;
		Entry entry = new Entry(key, claims, resourceToken, shared);
		this.tokens.put(token, entry);
		return entry;
	}

	private boolean isActive(String token, SessionTokenClaims claims) {
		long now = this.clock.millis() / 1000;
		return now >= claims.notBefore() && now < claims.expiresAt() && this.check.isActive(token, claims);
	}

	private boolean isForThisApplication(SessionTokenClaims claims) {
		return this.audiences.isEmpty() ? claims.audiences().contains(claims.issuer())
				: !Collections.disjoint(this.audiences, claims.audiences());
	}

	/**
	 * Decodes the record without any check; empty if the JSON no longer fits its type.
	 */
	public Optional<VerifiedSession<?>> session(SessionTokenClaims claims) {
		return this.codec.decode(claims.type(), claims.properties()).map((record) -> session(claims, record));
	}

	private static VerifiedSession<?> session(SessionTokenClaims claims, Object record) {
		return new VerifiedSession<>(claims.type(), record, claims.subject(), claims.sessionId(),
				Instant.ofEpochSecond(claims.issuedAt()), Instant.ofEpochSecond(claims.expiresAt()), claims.scopes(),
				claims.assurance(), claims.actor());
	}

}
