package dev.authstarter.sample;

import java.util.stream.Stream;

import dev.authstarter.sample.account.Accounts;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;

import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

import static org.assertj.core.api.Assertions.assertThat;

/** The sample run twice, as an issuer and as its client, from its own profiles. */
class IssuerAndClientProfileTests {

	private static ConfigurableApplicationContext run(String profiles, int port, String... more) {
		return new SpringApplicationBuilder(SampleLoader.CLASS_PATH, SampleApplication.class).run(Stream
			.concat(Stream.of("spring.profiles.active=" + profiles, "server.port=" + port,
					"spring.datasource.url=jdbc:h2:mem:" + port, "auth.store.type=memory"), Stream.of(more))
			.map("--"::concat)
			.toArray(String[]::new));
	}

	@Test
	void clientSignsInThroughTheIssuer() {
		int issuerPort = TestApp.freePort();
		int clientPort = TestApp.freePort();
		String site = "http://localhost:" + clientPort;
		try (Person ada = new Person(site, false);
				ConfigurableApplicationContext issuer = run("demo,issuer", issuerPort,
						"demo.port=" + TestApp.freePort(),
						"auth.issuer.clients.sample-client.redirect-uris=" + site + "/auth/callback");
				ConfigurableApplicationContext client = run("client", clientPort,
						"auth.client.issuer=http://localhost:" + issuerPort + "/auth")) {
			ada.open("/").press("Open the dashboard").press("Demo Social").choose("Ada");
			assertThat(ada.path()).isEqualTo("/dashboard");
			assertThat(ada.inspect("client").text()).contains("Sample client", "Hello, Ada").doesNotContain("Settings");
			assertThat(client.getBean(Accounts.class).all()).isEmpty();
			String account = issuer.getBean(Accounts.class).all().get(0).id();
			ada.page.navigate("http://localhost:" + issuerPort + "/dashboard");
			assertThat(ada.text()).as("the issuer asks for no second sign-in").contains("Hello, Ada", "Settings");
			assertThat(issuer.getBean(Sessions.class).list(account)).hasSize(2);
			ada.open("/dashboard").press("Sign out");
			assertThat(ada.path()).isEqualTo("/");
			assertThat(issuer.getBean(Sessions.class).list(account)).isEmpty();
		}
	}

}
