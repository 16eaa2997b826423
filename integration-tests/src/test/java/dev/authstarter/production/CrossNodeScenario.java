package dev.authstarter.production;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

import dev.authstarter.support.Answer;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.Visitor;
import org.assertj.core.api.SoftAssertions;
import tools.jackson.databind.json.JsonMapper;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * People whose requests go to one node after another. At each they finish what they began
 * at the one before, and begin it all anew.
 */
final class CrossNodeScenario {

	private static final String PASSWORD = "correct horse";

	private final Map<String, Consumer<Node>> begun = new LinkedHashMap<>();

	private final List<String> signers = new ArrayList<>();

	private final TestClock clock;

	/** One browser and one client stay signed in through all legs. */
	private Visitor browser;

	private String refreshToken;

	private int leg;

	CrossNodeScenario(TestClock clock) {
		this.clock = clock;
	}

	static String keyOf(String token) {
		return JsonMapper.shared()
			.readTree(Base64.getUrlDecoder().decode(token.split("\\.")[0]))
			.path("kid")
			.asString();
	}

	void moveTo(Node node) {
		// Past the time for which a node trusts what it has read.
		pass(Duration.ofSeconds(11), node);
		SoftAssertions
			.assertSoftly((softly) -> this.begun.forEach((what, rest) -> softly.assertThatCode(() -> rest.accept(node))
				.as("%s of leg %d", what, this.leg)
				.doesNotThrowAnyException()));
		this.leg++;
		renew(node);
		beginSignIns(node);
		beginPasswords(node);
		beginTokens(node);
		revoke(node);
		String keys = node.desk("rotate", "");
		this.begun.put("rotation", (next) -> assertThat(next.desk("keys", "")).isEqualTo(keys));
	}

	private void pass(Duration time, Node node) {
		this.clock.advance(time);
		node.desk("time", this.clock.instant());
	}

	private String name(String who) {
		return who + this.leg;
	}

	private String email(String who) {
		return name(who) + "@example.com";
	}

	private void renew(Node node) {
		ClusterAppClient client = node.client("web");
		if (this.browser == null) {
			this.browser = node.visitor().post("/auth/instant/authorize", "name", "ada").visitor();
			this.refreshToken = ClusterAppClient.refreshToken(client.exchange(client.code("ada")));
		}
		pass(Duration.ofHours(2), node);
		String before = this.browser.cookies().get(ClusterApp.COOKIE);
		assertThat(node.take(this.browser).get("/me").body()).isEqualTo("ada@example.com");
		String cookie = this.browser.cookies().get(ClusterApp.COOKIE);
		assertThat(cookie).as("renewed").isNotEqualTo(before);
		this.signers.add(keyOf(cookie));
		assertThat(this.signers).as("signed by the key that the node before announced").doesNotHaveDuplicates();

		String spent = this.refreshToken;
		Answer tokens = client.refresh(spent);
		this.refreshToken = ClusterAppClient.refreshToken(tokens);
		this.begun.put("session", (next) -> assertThat(next.me(cookie).body()).isEqualTo("ada@example.com"));
		this.begun.put("access token",
				(next) -> assertThat(next.visitor()
					.request("GET", "/auth/userinfo")
					.bearer(ClusterAppClient.accessToken(tokens))
					.send()
					.status()).isEqualTo(200));
		this.begun.put("repeated refresh",
				(next) -> assertThat(ClusterAppClient.refreshToken(next.client("web").refresh(spent)))
					.isEqualTo(this.refreshToken));
	}

	/** The rest is done with the page's browser, at the next node. */
	private void await(String what, Answer page, Consumer<Node> rest) {
		this.begun.put(what, (next) -> {
			next.take(page.visitor());
			rest.accept(next);
		});
	}

	private static void assertSignsIn(Answer answer, String email) {
		assertThat(answer.follow().body()).isEqualTo(email);
	}

	private void beginSignIns(Node node) {
		Answer chooser = node.visitor().open("/auth?redirect_to=/me");
		await("chooser", chooser, (next) -> {
			Answer form = chooser.click("[data-provider=code]").follow().submit("email", email("cy")).follow();
			assertThat(form.submit("code", next.desk("sent", email("cy"))).location()).endsWith("/me");
		});

		Answer away = node.visitor().get("/auth/away/authorize?name=" + name("dee"));
		await("callback", away, (next) -> assertSignsIn(away, email("dee")));

		Answer sent = node.visitor().post("/auth/link/authorize", "email", email("bob"));
		String link = node.desk("sent", email("bob"));
		await("link", sent, (next) -> assertSignsIn(sent.visitor().get(link), email("bob")));

		node.visitor().post("/auth/link/authorize", "email", email("flo"));
		Answer confirm = node.visitor().get(node.desk("sent", email("flo")));
		await("link in another browser", confirm, (next) -> assertSignsIn(confirm.submit(), email("flo")));

		Visitor gus = node.visitor().post("/auth/link/authorize", "email", email("gus")).visitor();
		String spent = node.desk("sent", email("gus"));
		assertSignsIn(gus.get(spent), email("gus"));
		this.begun.put("spent link", (next) -> assertThat(
				next.visitor().post("/auth/link/callback", "token", Answer.query(spent).get("token")).follow().error())
			.isEqualTo("invalid_link"));

		Answer form = node.visitor().open("/auth/code/authorize").submit("email", email("eve")).follow();
		String code = node.desk("sent", email("eve"));
		await("code", form, (next) -> assertSignsIn(form.submit("code", code), email("eve")));
	}

	private static Answer register(Node node, String email) {
		return node.visitor()
			.open("/auth/password/register")
			.submit("email", email, "password", PASSWORD, "repeat", PASSWORD)
			.follow();
	}

	private static Answer byPassword(Node node, String email, String password) {
		return node.visitor().post("/auth/password/authorize", "email", email, "password", password).follow();
	}

	private void beginPasswords(Node node) {
		Answer registration = register(node, email("hal"));
		String code = node.desk("sent", email("hal"));
		await("registration", registration, (next) -> assertSignsIn(registration.submit("code", code), email("hal")));

		Visitor ida = register(node, email("ida")).submit("code", node.desk("sent", email("ida"))).visitor();
		String session = ida.cookies().get(ClusterApp.COOKIE);
		this.begun.put("password", (next) -> assertSignsIn(byPassword(next, email("ida"), PASSWORD), email("ida")));

		Answer reset = node.visitor()
			.open("/auth/password/change")
			.submit("email", email("ida"))
			.follow()
			.submit("code", node.desk("sent", email("ida")))
			.follow();
		await("reset", reset, (next) -> {
			assertThat(next.me(session).status()).isEqualTo(200);
			assertSignsIn(reset.submit("password", "a newer horse", "repeat", "a newer horse"), email("ida"));
			assertThat(next.me(session).status()).isEqualTo(401);
			assertThat(byPassword(next, email("ida"), PASSWORD).error()).isEqualTo("invalid_password");
		});
	}

	private void beginTokens(Node node) {
		ClusterAppClient client = node.client("web");
		String code = client.code(name("kim"));
		this.begun.put("authorization code", (next) -> ClusterAppClient.accessToken(next.client("web").exchange(code)));

		Answer sent = client.ask(node.visitor(), "&provider=link").submit("email", email("lin"));
		String link = node.desk("sent", email("lin"));
		await("client's link", sent, (next) -> ClusterAppClient
			.accessToken(next.client("web").exchange(ClusterAppClient.codeIn(sent.visitor().get(link)))));

		Answer form = client.ask(node.visitor(), "&provider=code").submit("email", email("max")).follow();
		String emailed = node.desk("sent", email("max"));
		await("client's code", form, (next) -> ClusterAppClient
			.accessToken(next.client("web").exchange(ClusterAppClient.codeIn(form.submit("code", emailed)))));

		String key = node.desk("create", email("robot"));
		this.begun.put("API key", (next) -> {
			assertThat(next.me(key).body()).isEqualTo(email("robot"));
			assertThat(next.desk("revoke-all", email("robot"))).isEqualTo("1");
		});
	}

	private void revoke(Node node) {
		Visitor ned = node.visitor().post("/auth/instant/authorize", "name", name("ned")).visitor();
		String signedOut = ned.cookies().get(ClusterApp.COOKIE);
		assertThat(node.me(signedOut).status()).isEqualTo(200);
		ned.post("/auth/logout");
		this.begun.put("sign-out", (next) -> assertThat(next.me(signedOut).status()).isEqualTo(401));

		ClusterAppClient client = node.client("web");
		String revoked = ClusterAppClient.refreshToken(client.exchange(client.code(name("oda"))));
		assertThat(node.desk("revoke-all", email("oda"))).isEqualTo("1");
		this.begun.put("revocation",
				(next) -> assertThat(next.client("web").refresh(revoked).error()).isEqualTo("invalid_grant"));
	}

}
