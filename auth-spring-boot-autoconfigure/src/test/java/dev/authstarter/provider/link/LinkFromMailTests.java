package dev.authstarter.provider.link;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Login CSRF: an attacker who mails a user two links must not sign them in to the
 * attacker's account.
 */
class LinkFromMailTests extends ShopTests {

	private static final String ASK = "/auth/link/authorize?email=mallory%40example.com";

	@Override
	protected TestApp.Builder configure() {
		return Shop.app()
			.properties("auth.providers.code.type=code", "auth.allowed-origins=https://www.shop.example")
			.bean(Provider.class, new Ticket());
	}

	@ParameterizedTest
	@CsvSource({ "Sec-Fetch-Site,none", "Upgrade-Insecure-Requests,1", "User-Agent,Mozilla/5.0 (Trident/7.0)" })
	void linkThatNamesAnAddressShowsItAndSendsNothingUntilConfirmed(String header, String value) {
		Answer form = this.ada.request("GET", ASK).header(header, value).send();
		assertThat(this.shop.recordingMessageSender.messages).isEmpty();
		assertThat(form.html().select("input[name=email]").val()).isEqualTo("mallory@example.com");
		form.submit();
		assertThat(this.shop.recordingMessageSender.messages).hasSize(1);
	}

	@Test
	void attackersOwnLinkShowsTheAddressBeforeItSignsIn() {
		this.ada.request("GET", ASK).header("Sec-Fetch-Site", "none").send();
		this.app.visitor().post("/auth/link/authorize", "email", "mallory@example.com");
		Answer page = this.ada.request("GET", this.shop.recordingMessageSender.messages.get(0).secret())
			.header("Sec-Fetch-Site", "none")
			.send();
		assertThat(this.ada.cookies()).doesNotContainKey("auth-token");
		assertThat(page.html().text()).contains("mallory@example.com");
	}

	@Test
	void getFromOurOwnOrAnAllowedPageOrFromAProgramStillSends() {
		this.app.visitor().request("GET", ASK).header("Sec-Fetch-Site", "same-origin").send();
		this.app.visitor().request("GET", ASK).header("Referer", this.app.url("/")).send();
		this.app.visitor()
			.request("GET", ASK)
			.header("Sec-Fetch-Site", "cross-site")
			.header("Referer", "https://www.shop.example/")
			.send();
		this.app.visitor().get(ASK);
		this.ada.fetch(ASK);
		assertThat(this.shop.recordingMessageSender.messages).hasSize(5);
		this.ada.request("GET", this.shop.recordingMessageSender.last().secret())
			.header("Sec-Fetch-Site", "none")
			.send();
		assertThat(this.ada.cookies()).containsKey("auth-token");
	}

	@Test
	void codeIsNeitherSentNorAcceptedByALink() {
		this.ada.request("GET", "/auth/code/authorize?action=request&email=mallory%40example.com")
			.header("Sec-Fetch-Site", "none")
			.send();
		assertThat(this.shop.recordingMessageSender.messages).isEmpty();
		this.ada.post("/auth/code/authorize", "email", "mallory@example.com");
		this.ada
			.request("GET",
					"/auth/code/authorize?action=verify&code=" + this.shop.recordingMessageSender.last().secret())
			.header("Sec-Fetch-Site", "none")
			.send();
		assertThat(this.shop.signIns).isEmpty();
	}

	@ParameterizedTest
	@CsvSource({ "Sec-Fetch-Site,none", "Upgrade-Insecure-Requests,1" })
	void customProviderWithoutStateIsNotCalledBackByALink(String header, String value) {
		Answer begun = this.ada.request("GET", "/auth/ticket/authorize").header(header, value).send();
		this.ada.request("GET", "/auth/ticket/callback?ticket=mallory").header(header, value).send();
		assertThat(this.shop.signIns).isEmpty();
		assertThat(begun.location()).endsWith("foreign=true");
		this.ada.request("GET", "/auth/ticket/callback?ticket=ada").header("Sec-Fetch-Site", "same-origin").send();
		assertThat(this.shop.lastSignIn().identity().subject()).isEqualTo("ada");
	}

	@Test
	void sendAgainSaysThatAnotherLinkWentOut() {
		Answer sent = this.ada.post("/auth/link/authorize", "email", "ada@example.com");
		assertThat(sent.html().select("[role=status]")).isEmpty();
		Answer again = sent.submit();
		assertThat(again.html().select("[role=status]").text()).contains("another link");
		assertThat(this.shop.recordingMessageSender.messages).hasSize(2);
		assertThat(again.submit("email", "bob@example.com").html().select("[role=status]")).isEmpty();
	}

	private static final class Ticket implements Provider {

		@Override
		public String name() {
			return "ticket";
		}

		@Override
		public Outcome authorize(Flow flow) {
			return Outcome.redirect("/public/page?foreign=" + flow.foreign());
		}

		@Override
		public Outcome callback(Flow flow) {
			return Outcome.finish(Identity.withSubject(flow.field("ticket").orElseThrow()).build());
		}

	}

}
