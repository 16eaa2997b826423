package dev.authstarter.enterprise;

import java.time.Duration;
import java.util.List;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.MemoryStore;
import dev.authstarter.support.CompanyServer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class ConnectionSettingsTests {

	private static final TestClock CLOCK = new TestClock();

	private static final CompanyServer COMPANY = new CompanyServer(CLOCK);

	private final AuthStore store = new MemoryStore(CLOCK);

	@AfterAll
	static void stop() {
		COMPANY.close();
	}

	private TestApp.Builder node(String... properties) {
		return Shop.app()
			.clock(CLOCK)
			.bean(AuthStore.class, this.store)
			.properties("auth.base-url=http://localhost:1")
			.properties(properties);
	}

	private static Visitor visitorOf(TestApp app) {
		return new Visitor("http://localhost:1").reaching("http://localhost:1", app.url(""));
	}

	private static Visitor withCookiesOf(Visitor visitor, TestApp app) {
		Visitor moved = visitorOf(app);
		moved.cookies().putAll(visitor.cookies());
		return moved;
	}

	@Test
	void connectionsAreOffUntilConfigured() {
		try (TestApp app = Shop.app().start()) {
			assertThat(app.context().getBeanNamesForType(Connections.class)).isEmpty();
			assertThat(app.visitor().fetch("/auth").json().propertyNames()).containsExactly("link");
		}
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			domains=gmail.com             | consumer mail service
			domains=globex.example        | also belongs to the connection
			exempt=root@elsewhere.example | is not in the connection's domains
			oidc.client-secret=           | client secret is missing
			saml.metadata=file:idp.xml    | both saml and oidc
			max-lifetime=5s               | between a minute and ten years
			enforced=true                 | Did you mean auth.connections.acme.enforce
			scim-tokens=0123456789abcdef0123456789abcdef | auth-spring-boot-starter-scim
			""")
	void mistakeStopsStartUp(String setting, String message) {
		assertThat(node(COMPANY.properties("acme", setting)).properties(COMPANY.properties("globex")).failure())
			.contains("auth.connections.", message);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			auth.providers.scim.type=link     | name 'scim' is reserved
			auth.providers.org-acme.type=link | name 'org-acme' is reserved
			auth.providers.org.type=link      | Two providers are named 'org'
			""")
	void providerNamesAreReserved(String setting, String message) {
		assertThat(node("auth.enterprise.enabled=true", setting).failure()).contains(message);
	}

	@Test
	void configuredAndSavedConnectionsShareIdsAndDomainsOnEveryNode() {
		Connection globex = Connection.withId("globex")
			.domains(List.of("globex.example"))
			.oidc(new Connection.Oidc(COMPANY.issuer("globex"), CompanyServer.CLIENT_ID, "secret"))
			.allowPrivateNetwork(true)
			.build();
		try (TestApp first = node(COMPANY.properties("acme")).start();
				TestApp second = node(COMPANY.properties("acme")).start()) {
			Connections connections = first.bean(Connections.class);
			assertThatIllegalArgumentException().isThrownBy(() -> connections.remove("acme"))
				.withMessageContaining("under auth.connections");
			assertThatIllegalArgumentException()
				.isThrownBy(() -> connections.save(globex.toBuilder().domains(List.of("acme.example")).build()));
			assertThat(second.bean(Connections.class).find("globex")).isEmpty();
			connections.save(globex);
			assertThat(
					COMPANY.signIn(visitorOf(second), "globex", "u1", "ada@globex.example").visitor().get("/").body())
				.isEqualTo("ada@globex.example");
			connections.disable("acme");
			assertThat(visitorOf(second).get("/auth/org-acme/authorize").error()).isEqualTo("connection_disabled");
		}
		assertThat(node(COMPANY.properties("acme", "domains=initech.example")).failure())
			.contains("must not pass to another customer");
		assertThat(node(COMPANY.properties("initech", "domains=globex.example")).failure())
			.contains("belongs to the connection 'globex'");
	}

	@Test
	void sessionsEndWhenTheSettingsDisableTheirConnectionAndStayBoundedWhenTheyDropIt() {
		Visitor ada;
		Visitor bob;
		try (TestApp app = node(COMPANY.properties("acme")).properties(COMPANY.properties("globex")).start()) {
			ada = COMPANY.signIn(visitorOf(app), "acme", "u1", "ada@acme.example").visitor();
			bob = COMPANY.signIn(visitorOf(app), "globex", "u1", "bob@globex.example").visitor();
		}
		try (TestApp app = node(COMPANY.properties("acme", "enabled=false")).start()) {
			assertThat(withCookiesOf(ada, app).get("/").body()).isEqualTo("nobody");
		}
		try (TestApp app = node().start()) {
			Visitor renewing = withCookiesOf(bob, app);
			CLOCK.advance(Duration.ofHours(23));
			assertThat(renewing.get("/").body()).isEqualTo("bob@globex.example");
			CLOCK.advance(Duration.ofHours(1));
			assertThat(renewing.get("/").body()).isEqualTo("nobody");
		}
	}

}
