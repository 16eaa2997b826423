package dev.authstarter.issuer.internal.grant;

import java.time.Clock;
import java.util.Optional;

import com.nimbusds.oauth2.sdk.AccessTokenResponse;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.GrantType;
import com.nimbusds.oauth2.sdk.pkce.CodeChallenge;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import dev.authstarter.internal.Bytes;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.ClientAuthenticator;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.protocol.OAuthException;
import dev.authstarter.issuer.internal.protocol.OAuthParameters;
import dev.authstarter.issuer.internal.token.CodeOrRefreshToken;
import dev.authstarter.issuer.internal.token.RefreshTokenCodec;
import dev.authstarter.issuer.internal.token.RefreshTokenRotation;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import jakarta.servlet.http.HttpServletRequest;

/** {@code authorization_code} (RFC 6749 §4.1.3): one read and one compare-and-set. */
public final class AuthorizationCodeTokenGrant implements TokenGrantHandler {

	private final ClientAuthenticator authenticator;

	private final RefreshTokenCodec refreshTokens;

	private final InitialTokenIssuer payOut;

	private final SessionRepository sessions;

	private final Clock clock;

	public AuthorizationCodeTokenGrant(ClientAuthenticator authenticator, RefreshTokenCodec refreshTokens,
			InitialTokenIssuer payOut, SessionRepository sessions, Clock clock) {
		this.authenticator = authenticator;
		this.refreshTokens = refreshTokens;
		this.payOut = payOut;
		this.sessions = sessions;
		this.clock = clock;
	}

	@Override
	public GrantType type() {
		return GrantType.AUTHORIZATION_CODE;
	}

	@Override
	public AccessTokenResponse redeem(HttpServletRequest request, OAuthParameters form) {
		Client caller = this.authenticator.identify(request, form)
			.orElseThrow(() -> OAuthException.invalidClient("client_id is missing"));
		AuthorizationCodeGrant asked = form.parse(AuthorizationCodeGrant::parse, "grant_type", "code");
		CodeOrRefreshToken code = this.refreshTokens.parse(asked.getAuthorizationCode().getValue())
			.filter(CodeOrRefreshToken::isCode)
			.orElseThrow(AuthorizationCodeTokenGrant::unknown);
		SessionRepository.Snapshot snapshot = this.sessions.findSnapshot(code.sessionId())
			.orElseThrow(AuthorizationCodeTokenGrant::unknown);
		Grant grant = Grant.of(snapshot.row())
			// A node that knows no third parties has asked for no consent.
			.filter((found) -> found.isThirdParty() == code.isPairwise())
			.orElseThrow(AuthorizationCodeTokenGrant::unknown);
		// These come first, so that someone who has only seen the code can neither spend
		// it nor end the session with it.
		Client client = this.authenticator.requireTokenOwner(Optional.of(caller), grant, request).requireGrant(type());
		checkRedirectUri(grant, form);
		checkVerifier(grant, form);
		RefreshTokenRotation rotation = RefreshTokenRotation.of(grant);
		if (rotation.generation() > 0) {
			throw replayed(code);
		}
		if (!this.refreshTokens.isInChain(code, rotation)
				|| this.clock.instant().getEpochSecond() >= snapshot.row().expiresAt()) {
			throw unknown();
		}
		return this.payOut.issue(snapshot, code, client, form).orElseThrow(() -> replayed(code));
	}

	/** Agents follow OAuth 2.1, where the verifier has taken its place (§10.2). */
	private static void checkRedirectUri(Grant grant, OAuthParameters form) {
		if (grant.isThirdParty() && grant.has(Grant.CODE_CHALLENGE) && form.get("redirect_uri").isEmpty()) {
			return;
		}
		if (!form.require("redirect_uri").equals(grant.get(Grant.REDIRECT_URI))) {
			throw OAuthException.invalidGrant("redirect_uri differs from the one in the authorization request");
		}
	}

	/**
	 * RFC 7636 §4.6. A verifier where there was no challenge is a downgrade (RFC 9700
	 * §4.8).
	 */
	private static void checkVerifier(Grant grant, OAuthParameters form) {
		Optional<String> answer = form.get("code_verifier").map(AuthorizationCodeTokenGrant::challengeOf);
		if (grant.has(Grant.CODE_CHALLENGE)
				? !Bytes.constantTimeEquals(grant.get(Grant.CODE_CHALLENGE), answer.orElse(null))
				: answer.isPresent()) {
			throw OAuthException.invalidGrant("code_verifier does not match the code_challenge");
		}
	}

	private static String challengeOf(String verifier) {
		try {
			return CodeChallenge.compute(CodeChallengeMethod.S256, new CodeVerifier(verifier)).getValue();
		}
		catch (IllegalArgumentException ex) {
			throw OAuthException.invalidGrant("code_verifier must be 43 to 128 letters, digits, '-', '.', '_' or '~'");
		}
	}

	/** RFC 6749 §4.1.2. */
	private OAuthException replayed(CodeOrRefreshToken code) {
		this.sessions.revoke(code.sessionId(), SessionRevokedEvent.Reason.REUSED);
		return OAuthException.invalidGrant("The code was used before, so its session has been revoked");
	}

	private static OAuthException unknown() {
		return OAuthException.invalidGrant("The code is unknown, expired or revoked");
	}

}
