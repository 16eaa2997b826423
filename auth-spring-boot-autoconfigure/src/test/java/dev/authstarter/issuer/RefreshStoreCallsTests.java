package dev.authstarter.issuer;

import java.time.Duration;

import dev.authstarter.fixtures.InstantProvider;
import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.signin.Provider;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class RefreshStoreCallsTests {

	@Test
	void readIsSkippedOnlyJustAfterASuccessfulWrite() {
		InterceptingStore store = new InterceptingStore();
		try (TestApp app = store
			.into(TestApp.with().bean(Provider.class, new InstantProvider()).properties("auth.issuer.enabled=true"))
			.start()) {
			OAuthApp web = OAuthApp.of(app);
			String token = OAuthApp.refreshToken(web.refresh(OAuthApp.refreshToken(web.signIn())).json());
			store.calls.clear();
			token = OAuthApp.refreshToken(web.refresh(token).json());
			assertThat(store.calls).contains("replace session").doesNotContain("get session");

			app.clock().advance(Duration.ofMillis(11));
			assertThat(web.refresh(token).status()).isEqualTo(200);
			assertThat(store.calls).contains("get session");
		}
	}

}
