package dev.authstarter.client;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

import dev.authstarter.session.RefreshResult;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Race;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

class ClientSessionTests extends AbstractClientAppTests {

	@Test
	void concurrentRequestsShareOneRefresh() {
		signIn();
		outliveTheAccessToken();
		Visitor before = this.ada.copy();
		List<Answer> answers = Race.run(12, (i) -> before.copy().fetch("/orders"));
		assertThat(answers).allMatch((answer) -> answer.status() == 200);
		assertThat(answers.stream().map((answer) -> answer.visitor().cookies()).distinct()).singleElement()
			.isNotEqualTo(before.cookies());
		assertThat(OUTAGE.paths).containsOnlyOnce("/auth/token");
		app.clock().advance(Duration.ofSeconds(60));
		assertThat(before.fetch("/orders").status()).as("a stale copy reaches the issuer, which notices")
			.isEqualTo(401);
		assertThat(sessionsOf("ada")).isEmpty();
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', value = { "503|<html>Down</html>", "200|<html>A portal</html>",
			"400|Bad gateway config", "401|{\"error\":\"invalid_client\"}", "500|{\"error\":\"invalid_grant\"}" })
	void sessionSurvivesAnythingButADefiniteRefusal(int status, String body) {
		signIn();
		outliveTheAccessToken();
		OUTAGE.answer("/auth/token", status, body);
		Answer answer = this.ada.get("/orders");
		assertThat(answer.status()).isEqualTo(503);
		assertThat(answer.setCookies()).isEmpty();
		assertThat(this.ada.get("/").body()).isEqualTo("nobody");
		OUTAGE.end();
		assertThat(this.ada.get("/orders").body()).isEqualTo("ada@example.com");
	}

	@Test
	void definiteRefusalEndsTheSession() {
		signIn();
		shop.refresher = (session) -> RefreshResult.end();
		outliveTheAccessToken();
		assertThat(this.ada.fetch("/orders").status()).isEqualTo(401);
		assertThat(this.ada.cookies()).isEmpty();
	}

	@Test
	void refreshedTokensAreKeptWhenVerificationIsUnavailable() {
		signIn();
		outliveTheAccessToken();
		OUTAGE.answer("/auth/.well-known/jwks.json", 200, "{\"keys\":[]}");
		assertThat(this.ada.fetch("/orders").status()).isEqualTo(503);
		assertThat(OUTAGE.paths).contains("/auth/token");
		OUTAGE.end();
		outliveTheAccessToken();
		assertThat(this.ada.fetch("/orders").status()).isEqualTo(200);
		outliveTheAccessToken();
		assertThat(this.ada.fetch("/orders").status()).isEqualTo(200);
	}

	@Test
	void malformedCookiesGiveNoSession() {
		signIn();
		for (String garbage : List.of("!", "IA", "Z2FyYmFnZQ")) {
			Visitor garbled = this.ada.copy();
			garbled.cookies().replaceAll((name, value) -> garbage);
			assertThat(garbled.copy().get("/").body()).isEqualTo("nobody");
			assertThat(garbled.copy().post("/auth/logout").status()).isEqualTo(303);
			assertThat(garbled.open("/orders").body()).isEqualTo("ada@example.com");
		}
	}

	@Test
	void signOutRevokesEvenAfterTheAccessTokenExpired() {
		signIn();
		outliveTheAccessToken();
		assertThat(this.ada.request("POST", "/auth/logout").from("https://other.example").send().status())
			.isEqualTo(403);
		assertThat(this.ada.get("/auth/logout").submit().follow().body()).isEqualTo("nobody");
		assertThat(this.ada.cookies().keySet()).singleElement().asString().startsWith("auth-signed-out-");
		assertThat(sessionsOf("ada")).isEmpty();
	}

	@Test
	void signOutClearsCookiesWhileTheIssuerIsDown() {
		signIn();
		outliveTheAccessToken();
		Stream.of("/auth/token", "/auth/revoke", "/auth/.well-known/jwks.json")
			.forEach((path) -> OUTAGE.answer(path, 503, ""));
		assertThat(this.ada.get("/auth/logout").submit().status()).isEqualTo(303);
		assertThat(this.ada.cookies().keySet()).singleElement().asString().startsWith("auth-signed-out-");
	}

	@Test
	void slowRequestDoesNotUndoASignOut() throws Exception {
		signIn();
		outliveTheAccessToken();
		CompletableFuture<Answer> slow = CompletableFuture.supplyAsync(() -> this.ada.fetch("/slow"));
		assertThat(front.entered.tryAcquire(30, TimeUnit.SECONDS)).isTrue();
		this.ada.fetch("/orders");
		this.ada.post("/auth/logout");
		front.release.release();
		assertThat(slow.get().body()).isEqualTo("released true");
		assertThat(this.ada.cookies().keySet()).singleElement().asString().startsWith("auth-signed-out-");
	}

	@Test
	void crossSiteRequestWithCookieIsRefused() {
		signIn();
		assertThat(this.ada.request("POST", "/orders").from("https://other.example").send().status()).isEqualTo(403);
		assertThat(this.ada.post("/orders").status()).isEqualTo(200);
	}

	@Test
	void issuerAndClientOnOneHostKeepTheirOwnCookies() {
		this.ada.open(issuer.url("/auth/instant/authorize?user=grace"));
		signIn();
		assertThat(this.ada.get(issuer.url("/")).body()).isEqualTo("grace@example.com");
		this.ada.post("/auth/logout");
		assertThat(this.ada.get(issuer.url("/")).body()).isEqualTo("grace@example.com");
		signIn();
		this.ada.post(issuer.url("/auth/logout"));
		assertThat(this.ada.get("/").body()).isEqualTo("ada@example.com");
	}

}
