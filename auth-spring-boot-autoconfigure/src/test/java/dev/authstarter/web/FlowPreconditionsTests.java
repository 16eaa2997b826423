package dev.authstarter.web;

import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

/** Requests that must not start a flow as they are. */
class FlowPreconditionsTests extends ShopTests {

	private static final String LINK = "/auth/link/authorize";

	private Visitor.Call onAlias(String method) {
		return this.ada.request(method, "http://127.0.0.1:" + this.app.port() + LINK);
	}

	@Test
	void headStartsNothing() {
		assertThat(this.ada.request("HEAD", LINK + "?email=ada@example.com").send().setCookies()).isEmpty();
		assertThat(this.shop.recordingMessageSender.messages).isEmpty();
	}

	@ParameterizedTest
	@CsvSource({ "Sec-Fetch-Site,same-origin,''", "Sec-Fetch-Site,cross-site,background_request",
			"Sec-Fetch-Dest,image,background_request", "Sec-Purpose,prefetch,background_request" })
	void onlyASameOriginScriptMaySendAnAddressInTheBackground(String header, String value, String error) {
		Answer answer = this.ada.request("GET", LINK + "?email=ada@example.com")
			.header("Sec-Fetch-Dest", "empty")
			.header(header, value)
			.send();

		assertThat(answer.error()).isEqualTo(error);
		assertThat(this.shop.recordingMessageSender.messages).hasSize(error.isEmpty() ? 1 : 0);
	}

	@Test
	void formOnALoopbackAliasIsRedirectedWithoutItsSecrets() {
		Answer moved = onAlias("POST").header("Origin", "http://127.0.0.1:" + this.app.port())
			.form("plan", "pro", "password", "correct horse")
			.send();

		assertThat(moved.location()).isEqualTo(this.app.url(LINK + "?plan=pro"));
	}

	@Test
	void crossSiteFormIsNotTurnedIntoASameSiteRedirect() {
		assertThat(onAlias("POST").from("https://other.example").form("email", "ada@example.com").send().error())
			.isEqualTo("cross_site");
	}

	@Test
	void apiClientOrProxyOnALoopbackAliasIsNotRedirected() {
		assertThat(onAlias("POST").form("email", "ada@example.com").send().status()).isEqualTo(200);
		assertThat(onAlias("GET").header("X-Forwarded-For", "203.0.113.8").send().status()).isEqualTo(200);
	}

}
