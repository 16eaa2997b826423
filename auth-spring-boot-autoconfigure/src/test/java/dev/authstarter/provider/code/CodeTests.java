package dev.authstarter.provider.code;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.signin.AddressPolicy;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Race;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class CodeTests extends ShopTests {

	private static final String ROUTE = "/auth/code/authorize";

	@Override
	protected TestApp.Builder configure() {
		return Shop.app()
			.properties("auth.providers.code=", "auth.providers.sms.type=code", "auth.providers.sms.mode=phone",
					"auth.providers.sms.region=gb", "auth.providers.sms.countries=gb,us",
					"auth.providers.staff.type=code", "auth.providers.staff.email-domains=example.com")
			.bean(AddressPolicy.class, (address, channel) -> !address.startsWith("+1"));
	}

	private Answer request(Visitor visitor) {
		return visitor.post(ROUTE, "action", "request", "email", "ada@example.com");
	}

	private Answer verify(Visitor visitor, String code) {
		return visitor.post(ROUTE, "action", "verify", "code", code);
	}

	private String code() {
		return this.shop.recordingMessageSender.last().code().orElseThrow();
	}

	@Test
	void codeSignsInOnceEvenWhenTypedWithASpace() {
		Answer page = this.ada.open("/auth?provider=code&redirect_to=/orders").submit("email", "Ada@example.com");
		Visitor copy = this.ada.copy();
		assertThat(code()).matches("\\d{6}");
		assertThat(page.submit("code", code().substring(0, 3) + " " + code().substring(3)).follow().body())
			.isEqualTo("/orders of id-ada@example.com");
		assertThat(verify(copy, code()).error()).isEqualTo("invalid_code");
	}

	@Test
	void wrongCodeIsAMessageBesideTheField() {
		Answer wrong = request(this.ada).submit("code", code() + "0");
		assertThat(wrong.status()).isEqualTo(400);
		assertThat(wrong.html().select("input[name=code][aria-invalid] + [data-error=invalid_code]")).hasSize(1);
		assertThat(wrong.submit("code", code()).status()).isEqualTo(303);
	}

	@Test
	void codeWorksOnlyInItsOwnFlowAndForItsOwnAddress() {
		request(this.ada);
		String adas = code();
		Visitor mallory = this.app.visitor();
		mallory.post(ROUTE, "email", "mallory@example.com");
		String own = code();
		request(mallory);
		assertThat(verify(mallory, own).error()).isEqualTo("invalid_code");
		assertThat(verify(mallory, adas).error()).isEqualTo("invalid_code");
		assertThat(verify(this.app.visitor(), adas).error()).isEqualTo("flow_missing");
	}

	@Test
	void firstCodeWorksAfterAResendAndSpendsTheSecond() {
		request(this.ada);
		String first = code();
		assertThat(this.ada.post(ROUTE, "action", "resend").html().select("[role=status]")).hasSize(1);
		Visitor copy = this.ada.copy();
		assertThat(verify(this.ada, first).status()).isEqualTo(303);
		assertThat(verify(copy, code()).error()).isEqualTo("invalid_code");
	}

	@Test
	void neitherResendingNorAnOldCookieResetsAttempts() {
		request(this.ada);
		Visitor saved = this.ada.copy();
		IntStream.range(0, 4).forEach((i) -> verify(this.ada, "wrong"));
		advance(Duration.ofMinutes(14));
		this.ada.post(ROUTE, "action", "resend");
		request(this.ada);
		assertThat(verify(this.ada, "wrong").error()).isEqualTo("invalid_code");
		advance(Duration.ofMinutes(2));
		Answer refused = verify(saved, code());
		assertThat(List.of(refused.status(), refused.error(), refused.header("Retry-After"))).containsExactly(429,
				"too_many_attempts", "1");
		assertThat(this.ada.post(ROUTE, "action", "resend").error()).isEqualTo("too_many_attempts");
		assertThat(refused.submit().submit("code", code()).status()).isEqualTo(303);
	}

	@Test
	void fortyParallelWrongGuessesUseExactlyTheAllowedTries() {
		request(this.ada);
		List<String> errors = Race.run(40, (index) -> verify(this.ada.copy(), "wrong").error());
		assertThat(Collections.frequency(errors, "invalid_code")).isEqualTo(5);
		assertThat(Collections.frequency(errors, "too_many_attempts")).isEqualTo(35);
	}

	@Test
	void twentyWrongCodesADayLockAnAddressOnlyInUnknownBrowsers() {
		request(this.ada);
		verify(this.ada, code());
		for (int flow = 0; flow < 4; flow++) {
			advance(Duration.ofHours(1));
			Visitor guesser = this.app.visitor();
			request(guesser);
			assertThat(IntStream.range(0, 5).mapToObj((i) -> verify(guesser, "wrong").error()))
				.containsOnly("invalid_code");
		}
		Visitor stranger = this.app.visitor();
		request(stranger);
		Answer refused = verify(stranger, code());
		assertThat(List.of(refused.status(), refused.header("Retry-After"))).containsExactly(429, "72000");
		request(this.ada);
		assertThat(verify(this.ada, code()).status()).isEqualTo(303);
	}

	@Test
	void codeExpiresAfterFifteenMinutes() {
		request(this.ada);
		advance(Duration.ofMinutes(15));
		assertThat(verify(this.ada, code()).error()).isEqualTo("invalid_code");
	}

	@Test
	void getSendsNothing() {
		assertThat(
				this.ada.get(ROUTE + "?action=request&email=ada@example.com").html().select("input[name=email]").val())
			.isEqualTo("ada@example.com");
		assertThat(this.shop.recordingMessageSender.messages).isEmpty();
	}

	@Test
	void phoneModeUsesItsRegionAndProvesOnlyTheNumber() {
		Answer form = this.ada.get("/auth/sms/authorize");
		assertThat(form.html().select("input[name=phone][type=tel][autocomplete=tel]")).hasSize(1);
		assertThat(form.submit("phone", "+1 201 555 0123").error()).isEqualTo("invalid_claim");
		form.submit("phone", "07400 123456", "email", "ada@example.com").submit("code", code());
		assertThat(this.shop.lastSignIn().identity().phone()).contains("+447400123456");
		assertThat(this.shop.lastSignIn().identity().email()).isEmpty();
	}

	@Test
	void addressOutsideTheProvidersDomainsGetsNothing() {
		assertThat(this.ada.post("/auth/staff/authorize", "email", "a@other.example").error())
			.isEqualTo("invalid_claim");
		assertThat(this.ada.post(ROUTE, "phone", "+447400123456").error()).isEqualTo("invalid_claim");
		assertThat(this.shop.recordingMessageSender.messages).isEmpty();
	}

	@Test
	void failedSendIsNotCountedAndItsCodeIsRevoked() {

		request(this.ada);
		this.shop.recordingMessageSender.broken = true;
		assertThat(IntStream.range(0, 6).mapToObj((i) -> this.ada.post(ROUTE, "action", "resend").error()))
			.containsOnly("send_failed");
		this.shop.recordingMessageSender.broken = false;
		assertThat(verify(this.ada, this.shop.recordingMessageSender.lastUnsent.secret()).error())
			.isEqualTo("invalid_code");
		assertThat(this.ada.post(ROUTE, "action", "resend").submit("code", code()).status()).isEqualTo(303);
	}

	@Test
	void thirtyUsersBehindOneIpAddressAllSignIn() {
		for (int i = 0; i < 30; i++) {
			Answer page = this.app.visitor().post(ROUTE, "email", "user" + i + "@example.com");
			assertThat(page.submit("code", "wrong").submit("code", code()).status()).isEqualTo(303);
		}
	}

	@Test
	void scriptGetsJson() {
		Answer sent = this.ada.request("POST", ROUTE)
			.header("Accept", "application/json")
			.form("email", "ada@example.com")
			.send();
		assertThat(sent.json().get("page").asString()).isEqualTo("code-verify");
		Answer wrong = this.ada.request("POST", ROUTE)
			.header("Accept", "application/json")
			.form("flow", sent.json().get("flow").asString(), "action", "verify", "code", "1")
			.send();
		assertThat(List.of(wrong.status(), wrong.error(), wrong.header("Content-Type"))).containsExactly(400,
				"invalid_code", "application/problem+json");
	}

	@Test
	void knownBrowsersOfOneAddressShareARateLimit() {
		List<Visitor> known = IntStream.range(0, 11).mapToObj((i) -> {
			advance(Duration.ofMinutes(15));
			Visitor browser = request(this.app.visitor()).submit("code", code()).visitor();
			browser.post("/auth/logout");
			return browser;
		}).toList();
		for (Visitor browser : known.subList(0, 10)) {
			assertThat(IntStream.range(0, 5).mapToObj((i) -> request(browser).status())).containsOnly(200);
		}
		assertThat(request(known.get(10)).error()).isEqualTo("too_many_requests");
	}

	@Test
	void codeKeepsItsLeadingZero() {
		// One code in ten has a leading zero, so 400 without one are all but impossible.
		Answer page = Stream.generate(() -> {
			advance(Duration.ofMinutes(15));
			return request(this.app.visitor());
		}).limit(400).filter((any) -> code().startsWith("0")).findFirst().orElseThrow();
		assertThat(page.submit("code", code().substring(1)).error()).isEqualTo("invalid_code");
		assertThat(page.submit("code", code().substring(0, 3) + " " + code().substring(3)).status()).isEqualTo(303);
	}

	@Test
	void messageHasACodeAndNoLink() {
		request(this.ada);

		assertThat(this.shop.recordingMessageSender.last().link()).isEmpty();
	}

	@Test
	void buttonBeginsTheFlowButAnEmptyFormIsAnError() {
		assertThat(this.ada.post(ROUTE).status()).isEqualTo(200);
		assertThat(this.ada.post(ROUTE, "action", "request").error()).isEqualTo("invalid_claim");
	}

	@Test
	void overlongTextIsNotShownBack() {
		assertThat(this.ada.post(ROUTE, "email", "x".repeat(5000)).html().select("input[name=email]").val()).isEmpty();
	}

}
