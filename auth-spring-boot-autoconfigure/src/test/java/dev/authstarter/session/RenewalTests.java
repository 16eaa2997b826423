package dev.authstarter.session;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;

import dev.authstarter.fixtures.ApiKey;
import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Race;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;

import org.springframework.http.CacheControl;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

class RenewalTests extends ShopTests {

	private final InterceptingStore store = new InterceptingStore();

	@Override
	protected TestApp.Builder configure() {
		return this.store.into(Shop.app(Slow.class));
	}

	private static String token(Visitor visitor) {
		return visitor.cookies().get("auth-token");
	}

	@Test
	void cookieIsRenewedOnceAnHourInTheSameRow() {
		Visitor browser = signedIn("hourly@example.com");
		String first = token(browser);
		advance(Duration.ofMinutes(59));
		assertThat(browser.get("/orders").setCookies()).isEmpty();
		advance(Duration.ofMinutes(1));
		assertThat(browser.get("/orders").setCookies()).singleElement().asString().contains("Max-Age=604800");
		assertThat(part(token(browser), 1).get("exp").asLong()).isEqualTo(part(first, 1).get("exp").asLong() + 3600);
		assertThat(sessions().list("id-hourly@example.com")).singleElement()
			.extracting(SessionInfo::renewedAt)
			.isEqualTo(this.app.clock().instant());
		advance(Duration.ofMinutes(5));
		assertThat(sessions().verify(first)).isPresent();
	}

	@Test
	void sessionEndsAtItsMaximumHoweverOftenItIsRenewed() {
		Visitor browser = signedIn("daily@example.com");
		for (int day = 5; day < 90; day += 5) {
			advance(Duration.ofDays(5));
			assertThat(browser.fetch("/api/me").status()).isEqualTo(200);
		}
		advance(Duration.ofDays(5));
		assertThat(browser.fetch("/api/me").status()).isEqualTo(401);
	}

	@Test
	void shortSessionIsRenewedByItsOwnLifetime() {
		this.shop.handler = (signIn) -> SignInResult.session(User.of("short")).ttl(Duration.ofMinutes(10));
		Visitor browser = signedIn("short@example.com");
		advance(Duration.ofMinutes(5));
		assertThat(browser.fetch("/auth/session").setCookies()).singleElement().asString().contains("Max-Age=600");
	}

	@Test
	void onlyACookieSessionInACookieIsRenewed() {
		Visitor keyInCookie = withCookie(sessions().create(new ApiKey("a", "b")));
		String cookieAsBearer = token(signedIn("bearer@example.com"));
		advance(Duration.ofDays(4));
		assertThat(List.of(keyInCookie.get("/orders"), withBearer(cookieAsBearer, "/orders"))).allSatisfy((answer) -> {
			assertThat(answer.status()).isEqualTo(200);
			assertThat(answer.setCookies()).isEmpty();
		});
	}

	@Test
	void changedRecordAppliesAtOnceAndOutdatesOlderTokensAfterAGrace() {
		Visitor browser = signedIn("change@example.com");
		String old = token(browser);
		this.shop.refresher = (session) -> RefreshResult.replace(new User("other-id", "new@example.com", List.of()));
		advance(Duration.ofHours(1));
		assertThat(browser.get("/").body()).isEqualTo("new@example.com");
		assertThat(part(token(browser), 1).get("sub").asString()).isEqualTo("id-change@example.com");
		this.shop.refresher = (session) -> RefreshResult.keep();
		advance(Duration.ofSeconds(29));
		assertThat(withCookie(old).get("/").body()).isEqualTo("new@example.com");
		advance(Duration.ofSeconds(1));
		assertThat(sessions().verify(old)).isEmpty();
		assertThat(browser.get("/").body()).isEqualTo("new@example.com");
	}

	@Test
	void parallelRequestsSettleOnOneRenewal() {
		Visitor browser = signedIn("burst@example.com");
		AtomicInteger calls = new AtomicInteger();
		this.shop.refresher = (session) -> RefreshResult.replace(User.of("version-" + calls.incrementAndGet()));
		advance(Duration.ofHours(1));
		assertThat(Set.copyOf(Race.run(10, (index) -> browser.copy().get("/").body()))).singleElement()
			.asString()
			.startsWith("version-");
	}

	@Test
	void refresherCanEndTheSession() {
		Visitor browser = signedIn("ended@example.com");
		String token = token(browser);
		this.shop.refresher = (session) -> RefreshResult.end();
		advance(Duration.ofHours(1));
		assertThat(browser.fetch("/api/me").status()).isEqualTo(401);
		assertThat(browser.cookies()).doesNotContainKey("auth-token");
		assertThat(sessions().verify(token)).isEmpty();
	}

	@Test
	void failingRefresherOrOversizedRecordLeavesTheSessionAsItWas() {
		Visitor browser = signedIn("failing@example.com");
		for (SessionRefresher refresher : List.<SessionRefresher>of((session) -> {
			throw new IllegalStateException("The database is down");
		}, (session) -> RefreshResult.replace(User.of("x".repeat(2500))))) {
			this.shop.refresher = refresher;
			advance(Duration.ofHours(1));
			assertThat(browser.get("/").setCookies()).isEmpty();
			advance(Duration.ofMinutes(1));
			assertThat(browser.get("/").body()).isEqualTo("failing@example.com");
		}
	}

	@Test
	void slowRequestThatEndsAfterSignOutSetsNoCookie() throws Exception {
		Visitor browser = signedIn("slow@example.com");
		Slow slow = this.app.bean(Slow.class);
		advance(Duration.ofHours(1));
		CompletableFuture<Answer> late = CompletableFuture.supplyAsync(() -> browser.get("/slow"));
		slow.entered.await();
		browser.post("/auth/logout");
		slow.released.countDown();
		assertThat(late.get().setCookies()).isEmpty();
		assertThat(browser.fetch("/api/me").status()).isEqualTo(401);
	}

	@Test
	void signOutDuringTheRefresherIsNotUndone() {
		Visitor browser = signedIn("race@example.com");
		this.shop.refresher = (session) -> {
			sessions().revoke(session.id());
			return RefreshResult.keep();
		};
		advance(Duration.ofHours(1));
		assertThat(browser.fetch("/api/me").status()).isEqualTo(401);
		assertThat(sessions().list("id-race@example.com")).isEmpty();
	}

	@Test
	void responseThatCarriesARenewalIsNeverCached() {
		Visitor browser = signedIn("cache@example.com");
		advance(Duration.ofHours(1));
		Answer renewing = browser.get("/cached");
		assertThat(renewing.setCookies()).hasSize(1);
		assertThat(renewing.header("Cache-Control")).isEqualTo("no-store");
		assertThat(browser.get("/cached").header("Cache-Control")).contains("public");
	}

	@Test
	void renewedCookieIsNotSetWhenTheStoreCannotConfirmTheSession() {
		Visitor browser = signedIn("unsure@example.com");
		this.store.before("replace session", () -> this.store.before("get session", () -> {
			throw new StoreUnavailableException("The store is away", null);
		}));
		advance(Duration.ofHours(1));

		Answer answer = browser.get("/minute");

		assertThat(answer.body()).isEqualTo("done");
		assertThat(answer.setCookies()).isEmpty();
	}

	@Test
	void cookieNeverOutlastsTheMaximumWhateverTheHandlerAsks() {
		this.shop.handler = (signIn) -> SignInResult.session(User.of("long")).ttl(Duration.ofDays(365));

		assertThat(sessions().verify(token(signedIn("long@example.com"))).orElseThrow().expiresAt())
			.isEqualTo(this.app.clock().instant().plus(Duration.ofDays(90)));
	}

	@Test
	void maximumThatIsLoweredLaterEndsOlderSessions() {
		String token = token(signedIn("older@example.com"));
		try (TestApp stricter = Shop.app()
			.clock(this.app.clock())
			.bean(AuthStore.class, this.app.bean(AuthStore.class))
			.properties("auth.base-url=" + this.app.url(""), "auth.session.ttl=2h", "auth.session.max-lifetime=2h")
			.start()) {
			Visitor browser = stricter.visitor();
			browser.cookies().put("auth-token", token);
			advance(Duration.ofHours(2));

			assertThat(browser.fetch("/api/me").status()).isEqualTo(401);
			assertThat(sessions().list("id-older@example.com")).isEmpty();
		}
	}

	@Test
	void nodeThatChangesARecordDoesNotWaitForItsOwnRecheck() {
		try (TestApp lazy = Shop.app().properties("auth.session.recheck=5m").start()) {
			Visitor browser = lazy.visitor();
			lazy.bean(Shop.class).signIn(browser, "ada@example.com");
			String old = token(browser);
			lazy.bean(Shop.class).refresher = (session) -> RefreshResult.replace(User.of("new@example.com"));
			lazy.clock().advance(Duration.ofHours(1));
			browser.get("/");
			lazy.clock().advance(Duration.ofSeconds(30));

			assertThat(lazy.bean(Sessions.class).verify(old)).isEmpty();
		}
	}

	@RestController
	static class Slow {

		final CountDownLatch entered = new CountDownLatch(1);

		final CountDownLatch released = new CountDownLatch(1);

		private final TestClock clock;

		Slow(TestClock clock) {
			this.clock = clock;
		}

		@GetMapping("/slow")
		String slow() throws InterruptedException {
			this.entered.countDown();
			this.released.await();
			return "done";
		}

		@GetMapping("/minute")
		String minute() {
			this.clock.advance(Duration.ofMinutes(1));
			return "done";
		}

		@GetMapping("/cached")
		ResponseEntity<String> cached() {
			return ResponseEntity.ok()
				.cacheControl(CacheControl.maxAge(Duration.ofDays(1)).cachePublic())
				.body("same for all");
		}

	}

}
