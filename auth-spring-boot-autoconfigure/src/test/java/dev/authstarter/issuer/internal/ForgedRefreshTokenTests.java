package dev.authstarter.issuer.internal;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.support.TestApp;
import dev.authstarter.token.internal.Sealer;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** An attacker has the issuer's keys and a session's id, but none of its tokens. */
class ForgedRefreshTokenTests extends ShopTests {

	@Override
	protected TestApp.Builder configure() {
		return OAuthApp.issuerApp();
	}

	@Test
	void keysAloneForgeNeitherACodeNorARefreshToken() {
		OAuthApp web = OAuthApp.of(this.app);
		RefreshTokenCodec refreshTokens = new RefreshTokenCodec(this.app.bean(Sealer.class));
		String code = web.code();
		CodeOrRefreshToken forged = refreshTokens.newCode(refreshTokens.parse(code).orElseThrow().sessionId(), false);

		assertThat(web.exchange(forged.value()).error()).isEqualTo("invalid_grant");
		String refresh = OAuthApp.refreshToken(web.exchange(code).json());
		assertThat(web.refresh(refreshTokens.successor(forged).value()).error()).isEqualTo("invalid_grant");
		assertThat(web.refresh(refresh).status()).isEqualTo(200);
	}

}
