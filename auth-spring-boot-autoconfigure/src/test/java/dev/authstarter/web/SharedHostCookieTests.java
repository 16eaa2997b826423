package dev.authstarter.web;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

import static org.assertj.core.api.Assertions.assertThat;

/** Applications at {@code /shop}, {@code /wiki} and the root of one https host. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SharedHostCookieTests {

	private static final String HOST = "https://example.com";

	private static final String FORMER = "__Host-auth-token";

	private final Map<String, TestApp> apps = new LinkedHashMap<>();

	private Visitor browser;

	@BeforeAll
	void start() {
		List.of("/shop", "/wiki", "").forEach((path) -> this.apps.put(path, at(path).start()));
	}

	@AfterAll
	void stop() {
		this.apps.values().forEach(TestApp::close);
	}

	@BeforeEach
	void openBrowser() {
		this.browser = new Visitor(HOST);
		this.apps.forEach((path, app) -> {
			app.clock().advance(Duration.ofDays(1));
			this.browser.reaching(HOST + (path.isEmpty() ? "/auth" : path), app.url(path.isEmpty() ? "/auth" : ""));
		});
	}

	@Test
	void eachApplicationKeepsItsOwnSession() {
		this.apps.keySet().forEach(this::signIn);
		assertThat(this.apps.keySet()).allMatch(this::isSignedIn);

		this.browser.post("/shop/auth/logout");

		assertThat(this.apps.keySet()).filteredOn(this::isSignedIn).containsExactly("/wiki", "");
	}

	@Test
	void noCookieOfOneApplicationHasTheNameOfAnothers() {
		Set<String> shop = namesSetBy("/shop");
		assertThat(shop).hasSizeGreaterThan(2).allMatch((name) -> name.matches("__Host-auth-.*\\.shop"));
		assertThat(namesSetBy("/wiki")).doesNotContainAnyElementsOf(shop);
		assertThat(namesSetBy("")).contains(FORMER).doesNotContainAnyElementsOf(shop);
	}

	@Test
	void cookiesOfAnEarlierReleaseGoOnWorkingAndMoveAtRenewal() {
		signIn("/shop");
		giveFormerNames();
		assertThat(isSignedIn("/shop")).isTrue();

		this.apps.get("/shop").clock().advance(Duration.ofHours(2));
		this.browser.get("/shop/orders");

		assertThat(this.browser.cookies()).containsKey(FORMER + ".shop").doesNotContainKey(FORMER);
		assertThat(isSignedIn("/shop")).isTrue();
	}

	@Test
	void signInBegunBeforeTheUpgradeCanBeFinished() {
		this.browser.post("/shop/auth/code/authorize", "email", "ada@example.com");
		giveFormerNames();

		this.browser.post("/shop/auth/code/authorize", "action", "verify", "code",
				this.apps.get("/shop").bean(Shop.class).recordingMessageSender.last().secret());

		assertThat(isSignedIn("/shop")).isTrue();
	}

	@Test
	void signOutRemovesTheCookieOfAnEarlierRelease() {
		signIn("/shop");
		giveFormerNames();

		this.browser.post("/shop/auth/logout");

		assertThat(this.browser.cookies()).doesNotContainKeys(FORMER, FORMER + ".shop");
	}

	@Test
	void nameThatTheOwnerChoseIsKept() {
		try (TestApp app = at("/blog").properties("auth.session.cookie.name=auth-token").start()) {
			Visitor reader = new Visitor(HOST + "/blog").reaching(HOST + "/blog", app.url(""));
			app.bean(Shop.class).signIn(reader, "ada@example.com");
			assertThat(reader.cookies()).containsKey(FORMER);
		}
	}

	private static TestApp.Builder at(String path) {
		return Shop.app()
			.properties("auth.base-url=" + HOST + path, "auth.secret=0123456789abcdef",
					"server.forward-headers-strategy=none", "auth.providers.code.type=code", "auth.issuer.enabled=true",
					"auth.issuer.single-sign-on=true");
	}

	private List<String> signIn(String path) {
		Answer asked = this.browser.post(path + "/auth/link/authorize", "email", "ada@example.com");
		Answer done = this.browser.get(this.apps.get(path).bean(Shop.class).recordingMessageSender.last().secret());
		return Stream.concat(asked.setCookies().stream(), done.setCookies().stream()).toList();
	}

	private Set<String> namesSetBy(String path) {
		return signIn(path).stream().map((cookie) -> cookie.split("=", 2)[0]).collect(Collectors.toSet());
	}

	private boolean isSignedIn(String path) {
		return this.browser.fetch(path + "/auth/session").body().contains("ada@example.com");
	}

	private void giveFormerNames() {
		Map<String, String> held = Map.copyOf(this.browser.cookies());
		this.browser.cookies().clear();
		held.forEach((name, value) -> this.browser.cookies().put(name.replace(".shop", ""), value));
	}

}
