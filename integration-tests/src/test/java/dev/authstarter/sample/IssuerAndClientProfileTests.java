package dev.authstarter.sample;

import dev.authstarter.session.Sessions;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** The sample run twice, as an issuer and as its client, from its own profiles. */
class IssuerAndClientProfileTests {

	@Test
	void clientSignsInThroughTheIssuer() {
		int clientPort = TestApp.freePort();
		try (RunningSample issuer = RunningSample.issuer(clientPort, new TestClock());
				RunningSample client = issuer.client(clientPort);
				Person ada = new Person(client.url(), false)) {
			ada.open("/").press("Open the dashboard").press("Demo Social").choose("Ada");
			assertThat(ada.path()).isEqualTo("/dashboard");
			assertThat(ada.inspect("client").text()).contains("Sample client", "Hello, Ada").doesNotContain("Settings");
			assertThat(client.accountIds()).isEmpty();
			String account = issuer.accountIds().get(0);
			ada.page.navigate(issuer.url() + "/dashboard");
			assertThat(ada.text()).as("the issuer asks for no second sign-in").contains("Hello, Ada", "Settings");
			assertThat(issuer.bean(Sessions.class).list(account)).hasSize(2);
			ada.open("/dashboard").press("Sign out");
			assertThat(ada.path()).isEqualTo("/");
			assertThat(issuer.bean(Sessions.class).list(account)).isEmpty();
		}
	}

}
