package dev.authstarter.issuer.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.token.BearerAccessToken;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.internal.Bytes;
import dev.authstarter.issuer.TokenContext;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.SessionRequest;
import dev.authstarter.store.AuthStore;
import org.jspecify.annotations.Nullable;

/** Creates and extends the sessions of clients, and issues their access tokens. */
public final class ClientTokenService {

	/** A record of up to this many characters fits into a token in any encoding. */
	private static final int ALWAYS_FITS_LENGTH = 2500;

	private static final Duration MIN_LOGOUT_RETENTION = Duration.ofDays(30);

	private final SessionIssuer issuer;

	private final TokenGenerators generators;

	private final TokenCustomizers customizers;

	private final List<GrantValidator> validators;

	private final IssuerSettings settings;

	private final Clock clock;

	public ClientTokenService(SessionIssuer issuer, TokenGenerators generators, TokenCustomizers customizers,
			List<GrantValidator> validators, IssuerSettings settings, AuthClock clock) {
		this.issuer = issuer;
		this.generators = generators;
		this.customizers = customizers;
		this.validators = validators;
		this.settings = settings;
		this.clock = clock.get();
	}

	/** A row that lasts as long as one access token. It is not yet stored. */
	public SessionRow draft(SessionRequest request, SessionRow.Source source, Grant grant) {
		Duration ttl = Objects.requireNonNullElse(request.ttl(), this.settings.accessTtl());
		SessionRow draft = this.issuer.draft(request.record(), request.subject(),
				Collections.min(List.of(ttl, this.settings.maxLifetime())), SessionRow.Delivery.CLIENT, source);
		Grant stored = grant.withoutTransient()
			.with(Grant.STATE, null)
			.withRefreshTtl(Objects.requireNonNullElse(request.refreshTtl(), this.settings.refreshTtl()));
		SessionRow row = draft.withGrant(stored.values(), draft.expiresAt());
		if (row.properties().length() > ALWAYS_FITS_LENGTH || grant.isThirdParty()) {
			// If the token would be too large, fail while the user can still see the
			// error.
			accessToken(row, grant, 0);
		}
		return row;
	}

	void requireActiveUser(SessionRow row) {
		if (!this.issuer.hasActiveUser(row)) {
			throw OAuthException.invalidGrant("The user is disabled or no longer exists");
		}
		try {
			this.issuer.requireNotBlocked(row);
		}
		catch (SignInException ex) {
			throw OAuthException.invalidGrant("The account is blocked");
		}
	}

	boolean allowsRefreshToken(SessionRow row) {
		return this.issuer.allowsRefreshToken(row);
	}

	public void save(SessionRow row) {
		this.issuer.save(row);
	}

	/**
	 * The row after its code or refresh token is redeemed, if every
	 * {@link GrantValidator} agrees. It lasts until both of the new tokens have expired.
	 */
	public SessionRow extend(SessionRow row, SessionCodec.Encoded record, Grant grant) {
		long now = now();
		long remaining = Math.min(remainingLifetime(row, now), this.issuer.latestEnd(row.source()) - now);
		if (remaining <= 0) {
			// The maximum was lowered after this session began.
			throw OAuthException.invalidGrant("The session has exceeded its maximum lifetime");
		}
		long wanted = Math.max(Math.max(row.ttl(), grant.refreshTtl()), logoutRetention(grant));
		long expiry = now + Math.min(Math.min(wanted, remaining), AuthStore.NEVER.getEpochSecond() - now);
		SessionRow extended = row.renewed(record, now, expiry).withGrant(grant.values(), expiry);
		this.validators.forEach((validator) -> validator.validate(extended, grant));
		return extended;
	}

	/**
	 * A client's local session outlives its tokens, so the row stays for as long as
	 * back-channel logout should still reach that client.
	 */
	private long logoutRetention(Grant grant) {
		return grant.has(Grant.BACKCHANNEL_LOGOUT)
				? Math.max(this.settings.refreshTtl().toSeconds(), MIN_LOGOUT_RETENTION.toSeconds()) : 0;
	}

	/**
	 * The default maximum never shortens a stored expiry, because sessions that were
	 * stored before it existed may be of any age.
	 */
	private long remainingLifetime(SessionRow row, long now) {
		long remaining = this.settings.maxLifetime().toSeconds() - Math.max(0, now - row.createdAt());
		return this.settings.maxLifetimeSet() ? remaining : Math.max(remaining, row.expiresAt() - now);
	}

	public BearerAccessToken accessToken(SessionRow row, Grant grant, long generation) {
		long now = now();
		long lifetime = Math.min(row.ttl(), row.expiresAt() - row.renewedAt());
		// A repeated refresh gets the same jti and expiry, unless that expiry has passed.
		long start = (row.renewedAt() + lifetime > now) ? row.renewedAt() : now;
		long expiry = Math.min(start + lifetime, row.expiresAt());
		List<String> scopes = grant.scopes();
		Map<String, @Nullable Object> claims = this.customizers.claims(TokenContext.TokenType.ACCESS_TOKEN, row,
				scopes);
		claims.put("jti", Bytes.digest(row.id() + " " + generation + " " + start));
		Scope scope = scopes.isEmpty() ? null : new Scope(scopes.toArray(String[]::new));
		if (scope != null) {
			claims.put("scope", scope.toString());
		}
		return new BearerAccessToken(this.generators.forGrant(grant).accessToken(row, grant, expiry, claims),
				Math.max(1, expiry - now), scope);
	}

	public String subject(SessionRow row, Grant grant) {
		return this.generators.forGrant(grant).subject(row, grant.clientId());
	}

	private long now() {
		return this.clock.instant().getEpochSecond();
	}

}
