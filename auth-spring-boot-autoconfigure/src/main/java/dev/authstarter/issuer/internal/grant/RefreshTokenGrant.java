package dev.authstarter.issuer.internal.grant;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

import com.nimbusds.oauth2.sdk.AccessTokenResponse;
import com.nimbusds.oauth2.sdk.GrantType;
import com.nimbusds.oauth2.sdk.token.RefreshToken;
import com.nimbusds.oauth2.sdk.token.Tokens;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.ClientAuthenticator;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.client.GrantValidator;
import dev.authstarter.issuer.internal.client.ResourceRules;
import dev.authstarter.issuer.internal.protocol.IssuerSettings;
import dev.authstarter.issuer.internal.protocol.OAuthException;
import dev.authstarter.issuer.internal.protocol.OAuthParameters;
import dev.authstarter.issuer.internal.token.ClientTokenService;
import dev.authstarter.issuer.internal.token.CodeOrRefreshToken;
import dev.authstarter.issuer.internal.token.RefreshTokenCodec;
import dev.authstarter.issuer.internal.token.RefreshTokenRotation;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRevalidator;
import dev.authstarter.store.StoreUnavailableException;
import jakarta.servlet.http.HttpServletRequest;

/**
 * {@code refresh_token} (RFC 6749 §6), with rotation and detection of reuse (RFC 9700
 * §4.14.2).
 */
public final class RefreshTokenGrant implements TokenGrantHandler {

	private final RotatedRows rotated;

	private final ClientAuthenticator authenticator;

	private final RefreshTokenCodec refreshTokens;

	private final ClientTokenService tokens;

	private final SessionRepository sessions;

	private final SessionRevalidator records;

	private final ResourceRules resources;

	private final GrantValidator grantValidator;

	private final IssuerSettings settings;

	private final Clock clock;

	public RefreshTokenGrant(ClientAuthenticator authenticator, RefreshTokenCodec refreshTokens,
			ClientTokenService tokens, SessionRepository sessions, SessionRevalidator records, ResourceRules resources,
			GrantValidator grantValidator, IssuerSettings settings, Clock clock) {
		this.resources = resources;
		this.grantValidator = grantValidator;
		this.authenticator = authenticator;
		this.refreshTokens = refreshTokens;
		this.tokens = tokens;
		this.sessions = sessions;
		this.records = records;
		this.settings = settings;
		this.clock = clock;
		this.rotated = new RotatedRows(clock);
	}

	@Override
	public GrantType type() {
		return GrantType.REFRESH_TOKEN;
	}

	@Override
	public AccessTokenResponse redeem(HttpServletRequest request, OAuthParameters form) {
		Optional<Client> caller = this.authenticator.identify(request, form);
		CodeOrRefreshToken codeOrRefreshToken = this.refreshTokens.parse(form.require("refresh_token"))
			.filter((found) -> !found.isCode())
			.orElseThrow(RefreshTokenGrant::unknown);

		// Losing the race means that the ticket is spent by now, so the second try writes
		// nothing.
		return withoutReading(codeOrRefreshToken, caller, form, request)
			.or(() -> attempt(codeOrRefreshToken, caller, form, request))
			.or(() -> attempt(codeOrRefreshToken, caller, form, request))
			.orElseThrow(() -> new StoreUnavailableException("A session's row keeps changing", null));
	}

	/** Empty unless the row is still as this node wrote it. */
	private Optional<AccessTokenResponse> withoutReading(CodeOrRefreshToken codeOrRefreshToken, Optional<Client> caller,
			OAuthParameters form, HttpServletRequest request) {
		try {
			return this.rotated.take(codeOrRefreshToken)
				.flatMap((guess) -> attempt(guess, codeOrRefreshToken, caller, form, request));
		}
		catch (OAuthException ex) {
			// Only the stored row can say why.
			return Optional.empty();
		}
	}

	private Optional<AccessTokenResponse> attempt(CodeOrRefreshToken codeOrRefreshToken, Optional<Client> caller,
			OAuthParameters form, HttpServletRequest request) {
		return attempt(
				this.sessions.findSnapshot(codeOrRefreshToken.sessionId()).orElseThrow(RefreshTokenGrant::unknown),
				codeOrRefreshToken, caller, form, request);
	}

	private Optional<AccessTokenResponse> attempt(SessionRepository.Snapshot snapshot,
			CodeOrRefreshToken codeOrRefreshToken, Optional<Client> caller, OAuthParameters form,
			HttpServletRequest request) {
		Grant grant = Grant.of(snapshot.row()).orElseThrow(RefreshTokenGrant::unknown);
		Client client = this.authenticator.requireTokenOwner(caller, grant, request).requireGrant(type());
		RefreshTokenRotation rotation = RefreshTokenRotation.of(grant);
		Instant now = this.clock.instant();
		boolean spent = codeOrRefreshToken.generation() < rotation.generation();
		if (spent && !rotation.isInReuseWindow(codeOrRefreshToken, now)) {
			this.sessions.revoke(codeOrRefreshToken.sessionId(), SessionRevokedEvent.Reason.REUSED);
			throw OAuthException.invalidGrant("The refresh token was used before, so its session has been revoked");
		}
		if (!this.refreshTokens.isInChain(codeOrRefreshToken, rotation)
				|| now.getEpochSecond() >= snapshot.row().renewedAt() + grant.refreshTtl()) {
			throw unknown();
		}
		Grant paid = this.resources.restrict(grant.narrowedTo(this.resources.refreshScopes(grant, form, client)), form,
				client);
		CodeOrRefreshToken successor = this.refreshTokens.successor(codeOrRefreshToken);
		if (!spent) {
			Duration reuse = grant.isThirdParty() ? this.settings.thirdPartyReuseWindow() : this.settings.reuseWindow();
			return renew(snapshot, nextRecord(snapshot.row()),
					rotation.advance(this.refreshTokens.hash(successor), now, reuse).applyTo(grant), paid, successor);
		}
		return repeat(snapshot, grant, paid, successor);
	}

	/**
	 * Answers a spent token within its reuse window. The window may outlast the access
	 * token, and the application is asked before a new one is issued.
	 */
	private Optional<AccessTokenResponse> repeat(SessionRepository.Snapshot snapshot, Grant grant, Grant paid,
			CodeOrRefreshToken successor) {
		SessionRow row = snapshot.row();
		if (this.clock.instant().getEpochSecond() >= row.renewedAt() + row.ttl()) {
			SessionCodec.Encoded record = nextRecord(row);
			if (!record.type().equals(row.type()) || !record.properties().equals(row.properties())) {
				return renew(snapshot, record, grant, paid, successor);
			}
		}
		return Optional.of(reply(row, paid, successor));
	}

	private SessionCodec.Encoded nextRecord(SessionRow row) {
		return this.records.revalidateOrRevoke(row)
			.orElseThrow(() -> OAuthException.invalidGrant("The application has ended the session"));
	}

	private Optional<AccessTokenResponse> renew(SessionRepository.Snapshot snapshot, SessionCodec.Encoded record,
			Grant grant, Grant paid, CodeOrRefreshToken successor) {
		SessionRow next = this.tokens.rotated(snapshot.row(), record, grant);
		this.grantValidator.validate(next, grant);
		// Signed first, so that a failure to sign does not spend the ticket.
		AccessTokenResponse reply = reply(next, paid, successor);
		if (!this.sessions.update(snapshot, next)) {
			return Optional.empty();
		}
		// For a session that has ended, no refresher may be asked, and no lease or note
		// extended.
		if (!this.records.hasRefresher() && !grant.isThirdParty() && next.source().browser() == null
				&& !this.settings.reuseWindow().isZero()) {
			this.rotated.put(next);
		}
		this.sessions.publishRefreshed(next);
		return Optional.of(reply);
	}

	private AccessTokenResponse reply(SessionRow row, Grant grant, CodeOrRefreshToken successor) {
		return new AccessTokenResponse(new Tokens(this.tokens.accessToken(row, grant, successor.generation()),
				new RefreshToken(successor.value())));
	}

	private static OAuthException unknown() {
		return OAuthException.invalidGrant("The refresh token is unknown, expired or revoked");
	}

}
