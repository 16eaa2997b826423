package dev.authstarter.session;

import java.time.Duration;
import java.util.List;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.store.AuthStore;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

import static org.assertj.core.api.Assertions.assertThat;

/** Somebody who is taken off {@code auth.allowed-emails} gets no further token. */
class AllowedEmailsRenewalTests extends ShopTests {

	private TestApp narrowed;

	@Override
	protected TestApp.Builder configure() {
		return OAuthApp.issuerApp();
	}

	@BeforeAll
	void startNodeWithTheSetting() {
		this.narrowed = configure().clock(this.app.clock())
			.bean(AuthStore.class, this.app.bean(AuthStore.class))
			.properties("auth.base-url=" + this.app.url(""), "auth.allowed-emails=ada@example.com")
			.start();
	}

	@AfterAll
	void stopNode() {
		this.narrowed.close();
	}

	private int statusAfterRenewal(Visitor visitor) {
		advance(Duration.ofHours(2));
		return visitor.reaching(this.app.url(""), this.narrowed.url("")).fetch("/api/me").status();
	}

	@ParameterizedTest
	@CsvSource({ "ada,200", "leaver,401" })
	void renewalChecksTheVerifiedAddressAndNotTheRecord(String name, int status) {
		this.shop.handler = (signIn) -> SignInResult.session(User.of("contact@example.org"));
		assertThat(statusAfterRenewal(signedIn(name + "@example.com"))).isEqualTo(status);
	}

	@ParameterizedTest
	@CsvSource({ "ada,200", "leaver,400" })
	void clientRefreshes(String name, int status) {
		String token = OAuthApp.refreshToken(OAuthApp.of(this.app).signIn("user", name));
		assertThat(OAuthApp.of(this.narrowed).refresh(token).status()).isEqualTo(status);
	}

	private static String asStoredByAnEarlierRelease(String value) {
		if (!value.contains("\"source\"")) {
			return value;
		}
		ObjectNode row = (ObjectNode) JsonMapper.shared().readTree(value);
		row.withObject("source").remove(List.of("email", "identity", "assurance"));
		return row.toString();
	}

	@ParameterizedTest
	@CsvSource({ "ada@example.com,200", "leaver@example.com,401", "no address,200" })
	void rowOfAnEarlierReleaseIsJudgedByItsRecord(String recorded, int status) {
		this.shop.handler = (signIn) -> SignInResult.session(User.of(recorded));
		Visitor visitor = signedIn("earlier@example.com");
		AuthStore store = this.app.bean(AuthStore.class);
		store.forEach((entry) -> store.replace(entry.key(), entry.value(), asStoredByAnEarlierRelease(entry.value()),
				entry.expiresAt()));
		assertThat(statusAfterRenewal(visitor)).isEqualTo(status);
	}

}
