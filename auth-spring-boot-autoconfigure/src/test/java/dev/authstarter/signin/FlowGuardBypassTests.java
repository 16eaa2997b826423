package dev.authstarter.signin;

import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.message.Message;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.store.AuthStore;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

/** The guards of a flow, on the paths that are not the obvious ones. */
class FlowGuardBypassTests extends ShopTests {

	private static final String SEND = "/auth/link/authorize?email=other@example.com";

	@Override
	protected TestApp.Builder configure() {
		return OAuthApp.issuerApp().properties("auth.providers.password=", "auth.allowed-emails=*@example.com");
	}

	@ParameterizedTest
	@ValueSource(strings = { SEND, SEND + "#x", "/auth/link/authorize/?%65mail=other@example.com", "/x/.." + SEND,
			"/../.." + SEND, "/auth/x/%2E%2e/link/./authorize?email=other@example.com",
			"/auth/link/authorize/x/..?email=other@example.com" })
	void targetNeverCausesAMessage(String target) {
		String query = "?redirect_to=" + Visitor.encode(target);
		for (Answer redirect : List.of(this.ada.get("/auth/instant/authorize" + query), this.ada.get("/auth" + query),
				this.ada.post("/auth/logout" + query))) {
			String resolved = URI.create(redirect.location().replaceAll("(?i)%2e", "."))
				.normalize()
				.toString()
				.replace("/..", "");
			assertThat(this.ada.get(resolved).html().select("input[name=email]").val()).isEqualTo("other@example.com");
		}
		assertThat(this.shop.recordingMessageSender.messages).isEmpty();
	}

	@Test
	void formThatATargetShowsStillSends() {
		this.ada.open("/auth/instant/authorize?redirect_to=" + Visitor.encode(SEND)).submit();
		assertThat(this.shop.recordingMessageSender.messages).singleElement()
			.matches((message) -> message.parameters().isEmpty());
	}

	@ParameterizedTest
	@ValueSource(strings = { "empty", "iframe" })
	void backgroundPostToTheIssuerStartsNoFlow(String destination) {
		String query = URI.create(OAuthApp.of(this.app).authorizeUrl()).getRawQuery();
		Answer refused = this.ada.request("POST", "/auth/authorize")
			.from("https://other.example")
			.header("Sec-Fetch-Dest", destination)
			.body("application/x-www-form-urlencoded", query)
			.send();
		assertThat(refused.error()).isEqualTo("background_request");
		assertThat(this.ada.cookies()).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(strings = { "register", "change" })
	void addressThatIsNotAllowedGetsNoCodeAndTheSameAnswers(String step) {
		List<List<Object>> seen = Stream.of("ada@example.com", "ada@other.example").map((email) -> {
			Visitor visitor = this.app.visitor();
			Answer page = visitor.post("/auth/password/" + step, "email", email, "password", "correct horse", "repeat",
					"correct horse");
			List<Object> answers = new ArrayList<>(
					List.of(page.status(), page.html().text().replace(email, ""), page.submit("code", "1").error()));
			IntStream.range(0, 5)
				.forEach((i) -> answers.add(visitor.post("/auth/password/" + step, "action", "resend").status()));
			return answers;
		}).toList();
		assertThat(seen.get(1)).isEqualTo(seen.get(0)).contains(200, 429);
		assertThat(this.shop.recordingMessageSender.messages).extracting(Message::to).containsOnly("ada@example.com");
	}

	@ParameterizedTest
	@ValueSource(strings = { "register", "change" })
	void codeFromBeforeTheAddressWasShutOutSetsNoPassword(String step) {
		try (TestApp before = Shop.app()
			.properties("auth.providers.password=", "auth.base-url=" + this.app.url(""))
			.clock(this.app.clock())
			.bean(AuthStore.class, this.app.bean(AuthStore.class))
			.start()) {
			String[] fields = { "email", "ada@other.example", "password", "correct horse", "repeat", "correct horse" };
			Answer answer = this.ada.post(before.url("/auth/password/" + step), fields)
				.submit("code", before.bean(Shop.class).recordingMessageSender.last().secret());
			assertThat((step.equals("change") ? answer.submit(fields) : answer).error()).isEqualTo("not_allowed");
			assertThat(this.app.bean(PasswordStore.class).find("ada@other.example")).isEmpty();
		}
	}

	@Test
	void apiKeyInTheCookieLinksNothing() {
		withCookie(sessions().create(User.of("ada@example.com"))).post("/auth/instant/authorize", "user", "mallory");
		assertThat(this.shop.lastSignIn().startedBy()).isEmpty();
	}

}
