package dev.authstarter.hardening;

import java.time.Duration;

import dev.authstarter.account.Accounts;
import dev.authstarter.fixtures.InstantProvider;
import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.signin.Provider;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;

import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** Auditing and blocking add no store call to a signed-in request. */
class RequestStoreCallsTests {

	@Test
	void signedInRequestsReadOnlyTheirSessionOncePerRecheckInterval() {
		InterceptingStore store = new InterceptingStore();
		try (TestApp app = store
			.into(TestApp.with(Api.class)
				.bean(Provider.class, new InstantProvider())
				.properties("auth.audit.enabled=true"))
			.start()) {
			app.bean(Accounts.class).block("instant:mallory", "Spam");
			Visitor ada = app.visitor();
			ada.get("/auth/instant/authorize");
			for (int interval = 0; interval < 2; interval++) {
				app.clock().advance(Duration.ofSeconds(11));
				store.calls.clear();
				for (int request = 0; request < 5; request++) {
					assertThat(ada.get("/ping").body()).isEqualTo("pong");
					assertThat(ada.post("/ping").body()).isEqualTo("pong");
					assertThat(
							app.visitor().request("GET", "/ping").bearer(ada.cookies().get("auth-token")).send().body())
						.isEqualTo("pong");
				}
				// The signing keys are read in the background.
				assertThat(store.calls).filteredOn((call) -> !call.endsWith(" keys")).containsExactly("get session");
			}
		}
	}

	@RestController
	static class Api {

		@RequestMapping("/ping")
		String ping() {
			return "pong";
		}

	}

}
