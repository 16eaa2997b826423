package dev.authstarter.web;

import java.time.Duration;
import java.util.List;

import dev.authstarter.fixtures.Cart;
import dev.authstarter.fixtures.FaultInjector;
import dev.authstarter.fixtures.Onboarding;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.session.SessionContext;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** The application's {@code HttpSession} belongs to whoever is signed in. */
class HttpSessionTests extends ShopTests {

	private static final String CART = "/public/cart";

	private static final String ID = "JSESSIONID";

	private final FaultInjector faults = new FaultInjector();

	@Override
	protected TestApp.Builder configure() {
		return this.faults.into(Shop.app(Cart.class, Actions.class));
	}

	@Test
	void signInKeepsAnAnonymousCartUnderANewId() {
		this.ada.get(CART + "?add=tea");
		Visitor attacker = this.ada.copy();

		this.shop.signIn(this.ada, "ada@example.com");

		assertThat(this.ada.cookies().get(ID)).isNotEqualTo(attacker.cookies().get(ID));
		assertThat(attacker.get(CART).body()).isEmpty();
		assertThat(this.ada.get(CART).body()).isEqualTo("tea");
	}

	@Test
	void idThatIsPlantedAfterTheSignInIsChangedToo() {
		Visitor attacker = this.app.visitor();
		attacker.get(CART + "?add=bait");
		Visitor browser = signedIn("ada@example.com");
		browser.cookies().put(ID, attacker.cookies().get(ID));

		browser.get(CART + "?add=tea");

		assertThat(attacker.get(CART).body()).isEmpty();
		assertThat(browser.get(CART).body()).isEqualTo("bait,tea");
	}

	@Test
	void noneIsCreatedWhereThereIsNone() {
		Visitor browser = signedIn("ada@example.com");
		browser.get("/orders");
		browser.post("/public/replace", "email", "ada@example.com");
		browser.post("/auth/logout");
		assertThat(browser.cookies()).doesNotContainKey(ID);
	}

	@ParameterizedTest
	@ValueSource(strings = { "/auth/logout", "/public/sign-out", "/public/servlet-logout" })
	void signOutEndsItAtOnce(String path) {
		Visitor browser = withTea();
		Visitor before = browser.copy();

		browser.post(path);

		Visitor again = signedIn("ada@example.com");
		again.cookies().put(ID, before.cookies().get(ID));
		assertThat(again.get(CART).body()).isEmpty();
		assertThat(before.fetch("/orders").status()).isEqualTo(401);
	}

	@Test
	void revocationEndsItAndTheNextVisitorGetsOneOfTheirOwn() {
		Visitor browser = withTea();

		sessions().revokeAll("id-ada@example.com");

		assertThat(browser.get(CART + "?add=milk").body()).isEqualTo("milk");
		assertThat(browser.get(CART).body()).isEqualTo("milk");
	}

	@Test
	void expiryEndsIt() {
		Visitor browser = withTea();
		browser.cookies().remove("auth-token");
		assertThat(browser.fetch(CART + "?add=milk").body()).isEqualTo("milk");
		assertThat(browser.fetch(CART).body()).isEqualTo("milk");
	}

	@Test
	void signInPageEndsItOnceTheSessionIsOver() {
		Visitor browser = withTea();
		sessions().revokeAll("id-ada@example.com");

		browser.open("/auth");
		this.shop.signIn(browser, "ada@example.com");

		assertThat(browser.get(CART).body()).isEmpty();
	}

	@Test
	void anotherUserNeverSeesIt() {
		Visitor browser = withTea();
		this.shop.signIn(browser, "bob@example.com");
		assertThat(browser.get(CART).body()).isEmpty();

		Visitor thief = signedIn("eve@example.com");
		thief.cookies().put(ID, withTea().cookies().get(ID));
		assertThat(thief.get(CART).body()).isEmpty();

		Visitor replaced = withTea();
		replaced.post("/public/replace", "email", "bob@example.com");
		assertThat(replaced.get(CART).body()).isEmpty();
	}

	@Test
	void itSurvivesRenewalReauthenticationAndReplace() {
		Visitor browser = withTea();
		String token = browser.cookies().get("auth-token");
		advance(Duration.ofDays(2));
		assertThat(browser.get(CART).body()).isEqualTo("tea");
		assertThat(browser.cookies().get("auth-token")).isNotEqualTo(token);

		this.shop.signIn(browser, "ada@example.com");
		Visitor parallel = browser.copy();
		browser.post("/public/replace", "email", "ada@example.com");

		Answer late = parallel.get(CART);
		assertThat(late.body()).isEmpty();
		assertThat(late.setCookies()).isEmpty();
		assertThat(browser.get(CART).body()).isEqualTo("tea");
	}

	@Test
	void itSurvivesOnboarding() {
		this.ada.get(CART + "?add=tea");
		this.shop.handler = (signIn) -> SignInResult.session(new Onboarding("ada@example.com"));
		this.shop.signIn(this.ada, "ada@example.com");

		this.ada.post("/public/replace", "email", "ada@example.com");

		assertThat(this.ada.get("/orders").status()).isEqualTo(200);
		assertThat(this.ada.get(CART).body()).isEqualTo("tea");
	}

	@Test
	void scriptWithARevokedCookieSeesNothingAndEndsItAfterTenSeconds() {
		Visitor browser = withTea();
		String id = browser.cookies().get(ID);
		sessions().revokeAll("id-ada@example.com");

		assertThat(browser.fetch(CART).body()).isEmpty();
		assertThat(browser.cookies()).containsEntry(ID, id);

		advance(Duration.ofSeconds(10));
		assertThat(browser.fetch(CART + "?add=milk").body()).isEqualTo("milk");
		assertThat(browser.cookies().get(ID)).isNotEqualTo(id);
	}

	@Test
	void bearerRequestNeitherDisturbsItNorSeesAnotherUsers() {
		Visitor browser = withTea();
		String bob = sessions().create(User.of("bob@example.com"));

		for (String token : List.of(bob, "garbled")) {
			assertThat(browser.request("GET", CART + "?add=milk").bearer(token).send().body()).isEqualTo("milk");
		}
		Visitor script = browser.copy();
		script.cookies().remove("auth-token");
		script.request("POST", "/auth/logout").bearer(bob).send();

		assertThat(browser.get(CART).body()).isEqualTo("tea");
		this.ada.get(CART);
		assertThat(this.ada.request("GET", CART).bearer(sessions().create(User.of("c"))).send().setCookies()).isEmpty();
	}

	@Test
	void anotherSiteCannotEndIt() {
		Visitor browser = withTea();
		Visitor withheld = browser.copy();
		withheld.cookies().remove("auth-token");

		assertThat(withheld.request("GET", CART).from("https://evil.example").send().body()).isEmpty();
		browser.request("POST", "/public/page").from("https://evil.example").send();

		assertThat(browser.get(CART).body()).isEqualTo("tea");
	}

	@Test
	void postBackFromAnotherSiteSeesItOnlyWhileItsOwnerIsSignedIn() {
		Visitor browser = withTea();
		browser.cookies().remove("auth-token");

		assertThat(browser.request("POST", CART).from("https://pay.example").send().body()).isEqualTo("tea");
		sessions().revokeAll("id-ada@example.com");
		assertThat(browser.request("POST", CART).from("https://pay.example").send().body()).isEmpty();
	}

	@Test
	void storeOutageHidesItAndEndsNothing() {
		Visitor browser = withTea();
		Visitor last = signedIn("bob@example.com");
		advance(Duration.ofMinutes(1));
		this.faults.failAllAfter("get session");
		last.get("/orders");

		Answer during = browser.get(CART);
		this.faults.disarm();

		assertThat(during.body()).isEmpty();
		assertThat(browser.get(CART).body()).isEqualTo("tea");
	}

	@Test
	void defaultLogoutTargetLeadsToTheSignedOutPage() {
		assertThat(this.ada.open("/login?logout").html().select("h1").text()).isEqualTo("You are signed out");
		assertThat(signedIn("ada@example.com").post("/logout").status()).isEqualTo(404);
	}

	private Visitor withTea() {
		Visitor browser = signedIn("ada@example.com");
		assertThat(browser.get(CART + "?add=tea").body()).isEqualTo("tea");
		return browser;
	}

	@RestController
	static class Actions {

		private final SessionContext context;

		Actions(SessionContext context) {
			this.context = context;
		}

		@PostMapping("/public/replace")
		void replace(@RequestParam String email) {
			this.context.replace(User.of(email));
		}

		@PostMapping("/public/sign-out")
		void signOut() {
			this.context.signOut();
		}

		@PostMapping("/public/servlet-logout")
		void logout(HttpServletRequest request) throws ServletException {
			request.logout();
		}

	}

}
