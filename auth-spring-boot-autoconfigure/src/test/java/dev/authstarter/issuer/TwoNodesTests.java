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
		try (TestApp first = OAuthApp.issuerApp().start();
				TestApp second = OAuthApp.issuerApp()
					.clock(first.clock())
					.bean(AuthStore.class, first.bean(AuthStore.class))
					.properties("auth.base-url=" + first.url(""))
					.start()) {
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

}
