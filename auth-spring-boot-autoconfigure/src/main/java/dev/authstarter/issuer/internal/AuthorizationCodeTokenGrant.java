package dev.authstarter.issuer.internal;

import java.util.Optional;

import com.nimbusds.oauth2.sdk.AccessTokenResponse;
import com.nimbusds.oauth2.sdk.GrantType;
import com.nimbusds.oauth2.sdk.pkce.CodeChallenge;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import dev.authstarter.internal.Bytes;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.core.annotation.Order;

/** The {@code authorization_code} grant (RFC 6749 §4.1.3). */
@Order(1)
final class AuthorizationCodeTokenGrant implements TokenGrantHandler {

	private final ClientAuthenticator authenticator;

	private final RedemptionVerifier verifier;

	private final InitialTokenIssuer initialTokens;

	AuthorizationCodeTokenGrant(ClientAuthenticator authenticator, RedemptionVerifier verifier,
			InitialTokenIssuer initialTokens) {
		this.authenticator = authenticator;
		this.verifier = verifier;
		this.initialTokens = initialTokens;
	}

	@Override
	public GrantType type() {
		return GrantType.AUTHORIZATION_CODE;
	}

	@Override
	public AccessTokenResponse redeem(HttpServletRequest request, OAuthParameters form) {
		Client caller = this.authenticator.identify(request, form)
			.orElseThrow(() -> OAuthException.invalidClient("client_id is missing"));
		CodeOrRefreshToken code = this.verifier.parse(form.require("code"), true);
		SessionRepository.Snapshot snapshot = this.verifier.findSession(code);
		Grant grant = Grant.of(snapshot.row()).orElseThrow();
		// These checks precede replay detection, so that somebody who has only seen the
		// code cannot use it to revoke the session.
		Client client = this.authenticator.requireTokenOwner(Optional.of(caller), grant, request).requireGrant(type());
		checkRedirectUri(grant, form);
		checkCodeVerifier(grant, form);
		this.verifier.verify(code, snapshot.row(), grant);
		return this.initialTokens.issue(snapshot, code, client, form)
			.orElseThrow(() -> this.verifier.revokeReplayed(code));
	}

	/** Third parties may follow OAuth 2.1, where PKCE replaces this parameter (§10.2). */
	private static void checkRedirectUri(Grant grant, OAuthParameters form) {
		if (grant.isThirdParty() && grant.has(Grant.CODE_CHALLENGE) && form.get("redirect_uri").isEmpty()) {
			return;
		}
		if (!form.require("redirect_uri").equals(grant.get(Grant.REDIRECT_URI))) {
			throw OAuthException.invalidGrant("redirect_uri differs from the one in the authorization request");
		}
	}

	/** RFC 7636 §4.6. A verifier without a challenge is a downgrade (RFC 9700 §4.8). */
	private static void checkCodeVerifier(Grant grant, OAuthParameters form) {
		String expected = grant.get(Grant.CODE_CHALLENGE);
		String actual = form.get("code_verifier").map(AuthorizationCodeTokenGrant::challengeOf).orElse(null);
		if ((expected != null) ? !Bytes.constantTimeEquals(expected, actual) : actual != null) {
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

}
