package dev.authstarter.issuer.internal.token;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.token.BearerAccessToken;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.Site;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.protocol.IssuerSettings;
import dev.authstarter.issuer.internal.protocol.OAuthException;
import dev.authstarter.issuer.resource.internal.ThirdPartyTokenGenerator;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.SessionRequest;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.store.AuthStore;
import dev.authstarter.token.internal.LocalKeys;
import org.jspecify.annotations.Nullable;

/** Drafts a client's session, and signs its tokens. */
public final class ClientTokenService {

	/** The {@code acr} of a sign-in with no second factor, for a client that asks. */
	public static final String ONE_FACTOR = "1";

	/** A record of fewer characters fits a token in any encoding. */
	private static final int SURELY_FITS = 2500;

	private static final Duration MIN_KEPT_FOR_LOGOUT = Duration.ofDays(30);

	private final SessionIssuer issuer;

	private final @Nullable ThirdPartyTokenGenerator thirdParties;

	private final PairwiseSessionIds pairwiseIds;

	private final LocalKeys keys;

	private final Site site;

	private final IssuerSettings settings;

	private final Clock clock;

	public ClientTokenService(SessionIssuer issuer, @Nullable ThirdPartyTokenGenerator thirdParties,
			PairwiseSessionIds pairwiseIds, LocalKeys keys, Site site, IssuerSettings settings, Clock clock) {
		this.thirdParties = thirdParties;
		this.pairwiseIds = pairwiseIds;
		this.issuer = issuer;
		this.keys = keys;
		this.site = site;
		this.settings = settings;
		this.clock = clock;
	}

	/** A row that lasts as long as one access token. It is not yet stored. */
	public SessionRow draft(SessionRequest sessionRequest, SessionRow.Source source, Grant grant) {
		SessionRow draft = this.issuer.draft(sessionRequest.record(), sessionRequest.subject(),
				Collections.min(List.of(Objects.requireNonNullElse(sessionRequest.ttl(), this.settings.accessTtl()),
						this.settings.maxLifetime())),
				SessionRow.Delivery.CLIENT, source);
		Grant kept = grant.with(Grant.STATE, null)
			.withRefreshTtl(Objects.requireNonNullElse(sessionRequest.refreshTtl(), this.settings.refreshTtl()));
		SessionRow row = draft.withGrant(kept.values(), draft.expiresAt());
		if (row.properties().length() > SURELY_FITS || grant.isThirdParty()) {
			// Throws now, while the error can still reach the person who is signing in.
			accessToken(row, grant, 0);
		}
		return row;
	}

	public void save(SessionRow row) {
		this.issuer.save(row);
	}

	/**
	 * The row once a ticket is spent. It lasts until both of the new tokens have expired.
	 */
	public SessionRow rotated(SessionRow row, SessionCodec.Encoded record, Grant grant) {
		long wanted = Math.max(Math.max(row.ttl(), grant.refreshTtl()), secondsKeptForLogout(grant));
		long life = Math.min(wanted, AuthStore.NEVER.getEpochSecond() - now());
		long left = secondsLeft(row);
		if (left <= 0) {
			// The maximum was lowered after this session began.
			throw OAuthException.invalidGrant("The session is past its maximum lifetime");
		}
		long expiry = now() + Math.min(life, left);
		return row.renewed(record, now(), expiry).withGrant(grant.values(), expiry);
	}

	/**
	 * A client's own session outlives its tokens, so the row stays for as long as a
	 * sign-out should reach the client by back-channel logout.
	 */
	private long secondsKeptForLogout(Grant grant) {
		return grant.has(Grant.BACKCHANNEL_LOGOUT)
				? Math.max(this.settings.refreshTtl().toSeconds(), MIN_KEPT_FOR_LOGOUT.toSeconds()) : 0;
	}

	/**
	 * The default maximum never shortens a stored expiry, since releases before it had
	 * none and their sessions may be of any age.
	 */
	private long secondsLeft(SessionRow row) {
		long left = this.settings.maxLifetime().toSeconds() - Math.max(0, now() - row.createdAt());
		return this.settings.maxLifetimeSet() ? left : Math.max(left, row.expiresAt() - now());
	}

	public BearerAccessToken accessToken(SessionRow row, Grant grant, long generation) {
		long now = now();
		long life = Math.min(row.ttl(), row.expiresAt() - row.renewedAt());
		// A repeated refresh gets the same claims, unless those have expired meanwhile.
		long from = (row.renewedAt() + life > now) ? row.renewedAt() : now;
		long expiry = Math.min(from + life, row.expiresAt());
		Map<String, String> claims = new LinkedHashMap<>();
		claims.put("jti", Bytes.digest(row.id() + " " + generation + " " + from));
		Scope scope = grant.scopes().isEmpty() ? null : new Scope(grant.scopes().toArray(String[]::new));
		if (scope != null) {
			claims.put("scope", scope.toString());
		}
		List<String> audiences = Stream
			.of(Stream.of(grant.clientId()), grant.audiences().stream(), Stream.ofNullable(grant.get(Grant.RESOURCE)))
			.flatMap(Function.identity())
			.distinct()
			.toList();
		String token = grant.isThirdParty() ? thirdParties().sign(row, grant, expiry, claims)
				: this.issuer.token(row, audiences, expiry, claims);
		return new BearerAccessToken(token, Math.max(1, expiry - now), scope);
	}

	/**
	 * OpenID Connect Core §2. Having no {@code mode} claim, it never passes as a session.
	 */
	public String idToken(SessionRow row, Grant grant, Client client) {
		long expiry = Math.min(row.renewedAt() + row.ttl(), row.expiresAt());
		Map<String, Object> claims = new LinkedHashMap<>();
		claims.put("iss", this.site.issuer());
		claims.put("sub", subject(row, grant));
		claims.put("aud", grant.clientId());
		claims.put("iat", row.renewedAt());
		claims.put("exp", expiry);
		claims.put("auth_time", (row.assurance().authTime() > 0) ? row.assurance().authTime() : row.createdAt());
		claims.put("sid", grant.isThirdParty() ? this.pairwiseIds.encode(row.id()) : row.id());
		Optional.ofNullable(grant.get(Grant.NONCE)).ifPresent((nonce) -> claims.put("nonce", nonce));
		if (grant.isThirdParty() || this.settings.singleSignOn() || this.settings.mfaAvailable()
				|| client.hasScopedClaims()) {
			row.assurance().addClaimsTo(claims);
		}
		if (grant.has(Grant.ACR_REQUESTED) && (this.settings.singleSignOn() || client.hasScopedClaims())) {
			claims.putIfAbsent("acr", ONE_FACTOR);
		}
		Optional.ofNullable(row.source().browser())
			.ifPresent((browser) -> claims.put("jti", IdTokenHint.tokenId(browser, row.id())));
		StandardClaims standard = new StandardClaims(row.properties(), StoredIdentity.of(row));
		claims.putAll((client.hasScopedClaims() && !grant.isThirdParty()) ? standard.all(grant.scopes())
				: standard.basic(grant.scopes()));
		return this.keys.signingKey(Instant.ofEpochSecond(expiry)).sign(Json.write(claims));
	}

	/** The {@code sub} that the client is told. */
	public String subject(SessionRow row, Grant grant) {
		return grant.isThirdParty() ? thirdParties().subject(row, grant.clientId()) : row.subject();
	}

	/** A flow may have begun before they were switched off. */
	private ThirdPartyTokenGenerator thirdParties() {
		if (this.thirdParties == null) {
			throw new SignInException(ErrorCodes.FLOW_EXPIRED, "Third parties are off");
		}
		return this.thirdParties;
	}

	private long now() {
		return this.clock.instant().getEpochSecond();
	}

}
