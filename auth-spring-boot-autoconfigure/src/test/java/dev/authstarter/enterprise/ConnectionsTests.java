package dev.authstarter.enterprise;

import java.time.Duration;
import java.util.List;

import dev.authstarter.store.AuthStore;
import dev.authstarter.support.CompanyServer;
import dev.authstarter.support.Race;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowable;

@ExtendWith(OutputCaptureExtension.class)
class ConnectionsTests extends AbstractConnectionTests {

	@Test
	void savedConnectionIsFoundWholeAndItsSecretIsEncrypted() {
		Connection saved = connection(this.id)
			.domains(List.of(" " + this.id + ".EXAMPLE", "bücher-" + this.id + ".example"))
			.enforce(true)
			.trustMfa(true)
			.exempt(List.of(this.ada))
			.maxLifetime(Duration.ofHours(8))
			.claims(new Connection.Claims("oid", null, " ", "roles"))
			.build();
		this.connections.save(saved);
		assertThat(this.connections.findByEmail("Bob@Bücher-" + this.id + ".example").orElseThrow())
			.usingRecursiveComparison()
			.isEqualTo(saved);
		assertThat(this.connections.list()).extracting(Connection::id).contains(this.id).isSorted();
		this.app.bean(AuthStore.class)
			.forEach((entry) -> assertThat(entry.value()).doesNotContain(CompanyServer.CLIENT_SECRET));
		assertThat(saved + " " + saved.oidc()).doesNotContain(CompanyServer.CLIENT_SECRET);
	}

	@ParameterizedTest
	@ValueSource(strings = { "gmail.com", "GMail.com", "hotmail.co.uk", "yahoo.fr", "outlook.com", "icloud.com" })
	void consumerDomainIsRefused(String domain) {
		assertThatIllegalArgumentException()
			.isThrownBy(() -> connect((connection) -> connection.domains(List.of(domain))))
			.withMessageContaining("consumer mail service");
	}

	@ParameterizedTest
	@ValueSource(strings = { "*.acme.example", "@acme.example", "https://acme.example", "com", "", "faß.de" })
	void malformedDomainIsRefused(String domain) {
		assertThatIllegalArgumentException().isThrownBy(() -> connection(this.id).domains(List.of(domain)))
			.withMessageContaining("is not a domain");
	}

	@Test
	void domainGoesToOneOfSeveralSimultaneousConnections() {
		List<Boolean> saved = Race.run(4, (number) -> catchThrowable(() -> this.connections
			.save(connection(this.id + "-" + number).domains(List.of(this.id + ".example")).build())) == null);
		assertThat(saved).containsOnlyOnce(true);
		assertThatIllegalArgumentException().isThrownBy(this::connect)
			.withMessageContaining("belongs to the connection");
	}

	@Test
	void domainIsFreeOnceItsConnectionDropsIt() {
		String second = "second-" + this.id + ".example";
		connect((connection) -> connection.domains(List.of(this.id + ".example", second)));
		connect();
		assertThat(this.connections.findByEmail("ada@" + second)).isEmpty();
		this.connections.save(connection(this.id + "b").domains(List.of(second)).build());
		assertThat(this.connections.findByEmail("ada@" + second).map(Connection::id)).hasValue(this.id + "b");
	}

	@Test
	void idNeverPassesToAnotherCustomer() {
		enforce();
		Visitor ada = signInAtCompany().visitor();
		assertThatIllegalArgumentException()
			.isThrownBy(() -> connect((connection) -> connection.domains(List.of("other-" + this.id + ".example"))))
			.withMessageContaining("must not pass to another customer");
		this.connections.remove(this.id);
		assertThat(userOf(ada)).isEqualTo("nobody");
		assertThat(this.connections.find(this.id)).isEmpty();
		assertThatIllegalArgumentException().isThrownBy(this::connect)
			.withMessageContaining("A removed connection had this id");
		assertThatIllegalArgumentException().isThrownBy(() -> this.connections.enable(this.id));
		assertThat(userOf(signInByLink(this.ada).visitor())).isEqualTo(this.ada);
		this.connections.save(connection(this.id + "b").domains(List.of(this.id + ".example")).build());
		assertThat(userOf(this.company.signIn(this.app.visitor(), this.id + "b", "u9", this.ada).visitor()))
			.isEqualTo(this.ada);
	}

	@Test
	void issuerSavedAtRunTimeMustBePublicHttps(CapturedOutput log) {
		assertThatIllegalArgumentException()
			.isThrownBy(() -> connect((connection) -> connection.allowPrivateNetwork(false)))
			.withMessageContaining("https");
		connect((connection) -> connection.allowPrivateNetwork(false)
			.oidc(new Connection.Oidc(this.company.issuer(this.id).replace("http:", "https:"), "app", "secret")));
		assertThat(this.app.visitor().get("/auth/org-" + this.id + "/authorize").error()).isEqualTo("provider_error");
		assertThat(log).contains("SSRF protection blocks IP addresses that are not public");
	}

	@Test
	void missingModuleIsNamed() {
		assertThatIllegalArgumentException()
			.isThrownBy(() -> connect((connection) -> connection.samlMetadata("https://idp.example/m")))
			.withMessageContaining("auth-spring-boot-starter-saml");
		connect();
		assertThatIllegalArgumentException().isThrownBy(() -> this.connections.createScimToken(this.id))
			.withMessageContaining("auth-spring-boot-starter-scim");
	}

	@Test
	void findingAConnectionReadsTwoEntriesAndListsNothing() {
		connect();
		this.store.calls.clear();
		this.connections.findByEmail(this.ada);
		assertThat(this.store.calls).filteredOn((call) -> call.contains("org-"))
			.containsExactly("get org-domain", "get org-connection");
	}

}
