package dev.authstarter.issuer;

import java.time.Duration;
import java.util.List;
import java.util.Set;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.store.AuthStore;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Race;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** One issuer on two nodes that share a store. */
class TwoNodesTests {

	@Test
	void tenRefreshesShareOneSuccessorAndALateOneRevokesOnBothNodes() {
		try (TestApp first = OAuthApp.issuerApp().properties("auth.keys.algorithm=ES256").start();
				TestApp second = beside(first).start()) {
			List<OAuthApp> nodes = List.of(OAuthApp.of(first), OAuthApp.of(second));
			String old = OAuthApp.refreshToken(nodes.get(1).exchange(nodes.get(0).code()).json());

			List<String> successors = Race.run(10, (i) -> OAuthApp.refreshToken(nodes.get(i % 2).refresh(old).json()));
			assertThat(Set.copyOf(successors)).hasSize(1).doesNotContain(old);
			first.clock().advance(Duration.ofSeconds(5));
			Answer again = nodes.get(0).refresh(old);
			assertThat(OAuthApp.refreshToken(again.json())).isEqualTo(successors.get(0));
			assertThat(nodes.get(1).userInfo(OAuthApp.access(again.json())).status()).isEqualTo(200);

			first.clock().advance(Duration.ofSeconds(55));
			assertThat(nodes.get(0).refresh(old).error()).isEqualTo("invalid_grant");
			assertThat(nodes.get(1).refresh(successors.get(0)).error()).isEqualTo("invalid_grant");
			assertThat(nodes.get(1).userInfo(OAuthApp.access(again.json())).status()).isEqualTo(401);
		}
	}

	@Test
	void maximumLifetimeThatIsSetLaterEndsOlderSessions() {
		try (TestApp before = OAuthApp.issuerApp().properties("auth.keys.algorithm=ES256").start();
				TestApp after = beside(before).properties("auth.issuer.ttl.max-lifetime=2h").start()) {
			String token = OAuthApp.refreshToken(OAuthApp.of(before).signIn());
			before.clock().advance(Duration.ofHours(2));
			assertThat(OAuthApp.of(after).refresh(token).error()).isEqualTo("invalid_grant");
			assertThat(OAuthApp.of(before).refresh(token).status()).isEqualTo(200);
		}
	}

	private static TestApp.Builder beside(TestApp first) {
		return OAuthApp.issuerApp()
			.clock(first.clock())
			.bean(AuthStore.class, first.bean(AuthStore.class))
			.properties("auth.keys.algorithm=ES256", "auth.base-url=" + first.url(""));
	}

}
