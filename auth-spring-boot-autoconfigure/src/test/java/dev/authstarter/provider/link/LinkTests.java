package dev.authstarter.provider.link;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.message.Message;
import dev.authstarter.signin.AddressPolicy;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Race;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;

class LinkTests extends ShopTests {

	@Override
	protected TestApp.Builder configure() {
		return Shop.app()
			.properties("auth.providers.text.type=link", "auth.providers.text.mode=phone",
					"auth.providers.text.countries=GB", "auth.providers.text.hidden=true")
			.bean(AddressPolicy.class, (address, channel) -> !address.endsWith("@throwaway.example"));
	}

	private String link() {
		return this.shop.recordingMessageSender.last().link().orElseThrow();
	}

	private Answer ask(String email) {
		return this.ada.post("/auth/link/authorize", "email", email);
	}

	@Test
	void protectedPageLeadsThroughTheLinkAndBack() {
		Answer sent = this.ada.open("/orders?page=2").submit("email", "ada@example.com");
		assertThat(sent.html().text()).contains("ada@example.com", "15 minutes");
		Answer done = this.ada.open(link());
		assertThat(done.url()).isEqualTo(this.app.url("/orders?page=2"));
		assertThat(done.body()).isEqualTo("/orders of id-ada@example.com");
		assertThat(this.ada.cookies()).containsOnlyKeys("auth-token", "auth-known");
	}

	@Test
	void scannerSpendsNothingAndGetsNoSession() {
		ask("ada@example.com");
		Visitor scanner = this.app.visitor();
		assertThat(scanner.request("HEAD", link()).send().status()).isEqualTo(200);
		assertThat(scanner.get(link()).html().select("script")).isEmpty();
		assertThat(scanner.get(link()).status()).isEqualTo(200);
		assertThat(scanner.cookies()).isEmpty();
		assertThat(this.ada.open(link()).body()).isEqualTo("ada@example.com");
	}

	@Test
	void headAndPrefetchInTheSameBrowserSpendNothing() {
		ask("ada@example.com");
		this.ada.request("HEAD", link()).send();
		this.ada.request("GET", link()).header("Sec-Purpose", "prefetch").send();
		assertThat(this.shop.signIns).isEmpty();
		assertThat(this.ada.open(link()).body()).isEqualTo("ada@example.com");
	}

	@Test
	void anotherBrowserIsSignedInAfterSeeingTheAddressAndTheFirstNeverIs() {
		this.ada.post("/auth/link/authorize", "email", "ada@example.com", "redirect_to", "/profile");
		Answer confirm = this.app.visitor().get(link());
		assertThat(confirm.html().text()).contains("ada@example.com");
		assertThat(confirm.submit().follow().body()).isEqualTo("/profile of id-ada@example.com");
		assertThat(this.ada.get("/").body()).isEqualTo("nobody");
	}

	@Test
	void crossSitePostCannotConfirmALink() {
		ask("mallory@example.com");
		Visitor victim = this.app.visitor();
		Answer forged = victim.request("POST", link()).from("https://other.example").send();
		assertThat(forged.error()).isEqualTo("cross_site");
		assertThat(victim.cookies()).isEmpty();
	}

	@Test
	void parallelUsesInOneBrowserShareOneSession() {
		ask("ada@example.com");
		List<Answer> answers = Race.run(20, (index) -> this.ada.copy().get(link()));
		assertThat(answers).extracting((answer) -> answer.visitor().cookies().get("auth-token")).doesNotContainNull();
		assertThat(this.shop.signIns).hasSize(1);
	}

	@Test
	void ofManyParallelUsesOneSucceeds() {
		ask("ada@example.com");
		List<Answer> answers = Race.run(20, (index) -> this.app.visitor().get(link()).visitor().post(link()));
		assertThat(answers).filteredOn((answer) -> answer.status() == 303).hasSize(1);
		assertThat(answers).filteredOn((answer) -> answer.error().equals("invalid_link")).hasSize(19);
	}

	@Test
	void linkExpiresAfterFifteenMinutes() {
		ask("ada@example.com");
		advance(Duration.ofMinutes(15).minusSeconds(1));
		assertThat(this.app.visitor().get(link()).status()).isEqualTo(200);
		advance(Duration.ofSeconds(1));
		Answer expired = this.ada.get(link());
		assertThat(expired.error()).isEqualTo("invalid_link");
		assertThat(expired.click("#retry").follow().html().select("input[name=email]")).hasSize(1);
	}

	@Test
	void callbackWithoutItsTokenSignsNobodyIn() {
		ask("ada@example.com");
		assertThat(this.ada.get("/auth/link/callback").error()).isEqualTo("invalid_link");
		assertThat(this.ada.get(link() + "x").error()).isEqualTo("invalid_link");
	}

	@Test
	void eachLinkProvesTheAddressThatItWentTo() {
		ask("mallory@example.com");
		String first = link();
		ask("ada@example.com");
		assertThat(this.ada.open(first).body()).isEqualTo("mallory@example.com");
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void linkRevokesOnlyTheEarlierLinksOfItsFlow(boolean sameBrowser) {
		this.app.visitor().post("/auth/link/authorize", "email", "ada@example.com");
		String others = link();
		Answer form = this.ada.get("/auth/link/authorize");
		for (boolean broken : List.of(false, false, true, false)) {
			this.shop.recordingMessageSender.broken = broken;
			advance(Duration.ofMinutes(2));
			assertThat(form.submit("email", "ada@example.com").status()).isEqualTo(broken ? 502 : 200);
		}
		assertThat((sameBrowser ? this.ada.get(link()) : this.app.visitor().get(link()).submit()).follow().body())
			.isEqualTo("ada@example.com");
		assertThat(this.shop.recordingMessageSender.messages.stream()
			.map(Message::secret)
			.filter((link) -> this.app.visitor().get(link).error().isEmpty())).containsExactly(others);
	}

	@Test
	void getFromAForeignSiteSendsNothingAndShowsTheFormPrefilled() {
		String url = "/auth/link/authorize?email=ada%40example.com";
		Answer form = this.ada.request("GET", url).header("Sec-Fetch-Site", "cross-site").send();
		assertThat(form.html().select("input[name=email]").val()).isEqualTo("ada@example.com");
		this.ada.request("GET", url).header("Referer", "https://other.example/page").send();
		assertThat(this.ada.request("POST", url).from("https://other.example").send().status()).isEqualTo(403);
		assertThat(this.shop.recordingMessageSender.messages).isEmpty();
		this.ada.request("GET", url).header("Sec-Fetch-Site", "same-origin").header("Sec-Fetch-Dest", "empty").send();
		assertThat(this.shop.recordingMessageSender.messages).hasSize(1);
	}

	@Test
	void extraParametersReachTheSenderAndTheHandlerButNotTheIdentity() {
		this.ada.request("GET", "/auth/link/authorize?plan=pro&name=Admin")
			.send()
			.submit("email", "ada@example.com", "password", "secret");
		assertThat(this.shop.recordingMessageSender.last().parameters())
			.isEqualTo(Map.of("plan", "pro", "name", "Admin"));
		this.app.visitor().get(link()).submit("plan", "gold");
		assertThat(this.shop.lastSignIn().parameters()).isEqualTo(Map.of("plan", "pro", "name", "Admin"));
		assertThat(this.shop.lastSignIn().identity().claims()).isEqualTo(Map.of("email", "ada@example.com"));
		assertThat(this.shop.lastSignIn().identity().name()).isEmpty();
	}

	@Test
	void ofEmailAndPhoneOnlyTheOneThatGotTheMessageIsProven() {
		this.ada.post("/auth/link/authorize", "email", "ada@example.com", "phone", "+44 7400 123456");
		this.ada.get(link());
		assertThat(this.shop.lastSignIn().identity().email()).contains("ada@example.com");
		assertThat(this.shop.lastSignIn().identity().phone()).isEmpty();
	}

	@Test
	void linkGoesToAPhoneInE164Form() {
		this.ada.post("/auth/text/authorize", "phone", "+44 (0)7400 123-456");
		assertThat(this.shop.recordingMessageSender.last().to()).isEqualTo("+447400123456");
		assertThat(this.shop.recordingMessageSender.last().channel()).isEqualTo(Message.Channel.PHONE);
		this.ada.get(link());
		assertThat(this.shop.lastSignIn().identity().phone()).contains("+447400123456");
		assertThat(this.shop.lastSignIn().identity().email()).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(strings = { "", "a@example.com,b@example.net", "Name <a@example.com>",
			"a@example.com\nBcc: b@example.net", "a@throwaway.example", "\"><script>alert(1)</script>" })
	void badAddressIsRefusedBeforeAnythingIsSent(String address) {
		Answer refused = ask(address);
		assertThat(refused.status()).isEqualTo(400);
		assertThat(refused.error()).isEqualTo("invalid_claim");
		assertThat(refused.html().select("input[name=email]").val()).isEqualTo(address);
		assertThat(refused.html().select("script")).isEmpty();
		assertThat(this.shop.recordingMessageSender.messages).isEmpty();
	}

	@Test
	void spellingsOfOneAddressShareOneLimit() {
		for (int i = 0; i < 5; i++) {
			assertThat(ask((i % 2 == 0) ? " Info@Example.com " : "info@example.com").status()).isEqualTo(200);
		}
		advance(Duration.ofMinutes(5));
		Answer limited = ask("INFO@example.com");
		assertThat(limited.status()).isEqualTo(429);
		assertThat(limited.header("Retry-After")).isEqualTo("600");
		assertThat(limited.html().text()).contains("10 minutes");
		assertThat(this.shop.recordingMessageSender.messages).extracting(Message::to)
			.hasSize(5)
			.containsOnly("info@example.com");
		assertThat(ask("info+shop@example.com").status()).isEqualTo(200);
		advance(Duration.ofMinutes(10));
		assertThat(ask("info@example.com").status()).isEqualTo(200);
	}

	@Test
	void attackerCannotExhaustTheRateLimitOfAKnownBrowser() {
		this.shop.signIn(this.ada, "ada@example.com");
		Visitor stranger = this.app.visitor();
		this.shop.signIn(stranger, "stranger@example.com");
		IntStream.range(0, 5)
			.forEach((i) -> this.app.visitor().post("/auth/link/authorize", "email", "ada@example.com"));
		assertThat(stranger.post("/auth/link/authorize", "email", "ada@example.com").status()).isEqualTo(429);
		assertThat(ask("ada@example.com").status()).isEqualTo(200);
	}

	@Test
	@ExtendWith(OutputCaptureExtension.class)
	void failingSenderIsReportedAndNotCounted(CapturedOutput log) {
		this.shop.recordingMessageSender.broken = true;
		for (int i = 0; i < 7; i++) {
			Answer failed = ask("ada@example.com");
			assertThat(failed.status()).isEqualTo(502);
			assertThat(failed.error()).isEqualTo("send_failed");
		}
		assertThat(log).contains("Could not send [hidden]").doesNotContain("callback?token=");
		this.shop.recordingMessageSender.broken = false;
		assertThat(this.shop.signIn(this.ada, "ada@example.com").follow().body()).isEqualTo("ada@example.com");
	}

	@Test
	void messageHasALinkAndNoCode() {
		this.ada.post("/auth/link/authorize", "email", "ada@example.com");

		assertThat(this.shop.recordingMessageSender.last().code()).isEmpty();
	}

}
