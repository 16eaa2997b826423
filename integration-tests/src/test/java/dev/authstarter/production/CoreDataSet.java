package dev.authstarter.production;

import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;

import dev.authstarter.internal.Bytes;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.Sessions;
import dev.authstarter.store.AuthStore;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.Visitor;
import dev.authstarter.token.SigningKeys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

/** One of everything that a store holds, with the secrets that were handed out for it. */
final class CoreDataSet {

	private static final String PASSWORD = "correct horse";

	private static final String BROWSER = "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36";

	private final Properties values;

	CoreDataSet(Properties values) {
		this.values = values;
	}

	static CoreDataSet by(TestApp app) {
		Properties values = new Properties();
		Sessions sessions = app.bean(Sessions.class);
		values.put("api-key", sessions.create(ClusterApp.Member.of("robot@example.com"), Duration.ofDays(3650)));
		app.bean(SigningKeys.class).rotate();
		app.clock().advance(Duration.ofHours(1));
		values.put("revoked", sessions.create(ClusterApp.Member.of("gone@example.com")));
		sessions.revokeAll(ClusterApp.Member.of("gone@example.com").id());

		Visitor ada = ClusterApp.visitor(app);
		ada.post("/auth/password/register", "action", "register", "email", "ada@example.com", "password", PASSWORD,
				"repeat", PASSWORD);
		ada.request("POST", "/auth/password/register")
			.header("User-Agent", BROWSER)
			.form("action", "verify", "code", ClusterApp.sent(app, "ada@example.com"))
			.send();
		values.put("cookie", ada.cookies().get(ClusterApp.COOKIE));

		ClusterApp.visitor(app).post("/auth/link/authorize", "email", "bob@example.com");
		values.put("link", ClusterApp.sent(app, "bob@example.com"));
		Visitor eve = ClusterApp.visitor(app);
		eve.post("/auth/code/authorize", "action", "request", "email", "eve@example.com");
		values.put("code", ClusterApp.sent(app, "eve@example.com"));
		values.put("code-cookies", eve.cookieHeader());

		ClusterAppClient client = new ClusterAppClient(app);
		values.put("authorization-code", client.code("kim"));
		values.put("spent-refresh-token", ClusterAppClient.refreshToken(client.exchange(client.code("lin"))));
		Answer refreshed = client.refresh(values.getProperty("spent-refresh-token"));
		values.put("refresh-token", ClusterAppClient.refreshToken(refreshed));
		values.put("access-token", ClusterAppClient.accessToken(refreshed));
		values.put("key-ids", app.bean(SigningKeys.class).ids().toString());
		values.put("time", app.clock().instant().toString());
		return new CoreDataSet(values);
	}

	Properties values() {
		return this.values;
	}

	/** A clock that shows the time of issue. */
	TestClock clock() {
		TestClock clock = new TestClock();
		clock.advance(Duration.between(clock.instant(), Instant.parse(get("time"))));
		return clock;
	}

	/** Spends what is single use. */
	void assertAllWorkOn(TestApp app) {
		assertThat(app.bean(SigningKeys.class).ids()).hasSizeGreaterThan(1).hasToString(get("key-ids"));
		assertThat(ClusterApp.me(app, get("api-key")).body()).isEqualTo("robot@example.com");
		assertThat(ClusterApp.me(app, get("revoked")).status()).isEqualTo(401);
		assertThat(ClusterApp.visitor(app).get(get("link")).submit().follow().body()).isEqualTo("bob@example.com");
		Visitor eve = ClusterApp.visitor(app);
		assertThat(eve.request("POST", "/auth/code/authorize")
			.header("Cookie", get("code-cookies"))
			.form("action", "verify", "code", get("code"))
			.send()
			.follow()
			.body()).isEqualTo("eve@example.com");
		assertTokensWorkOn(app);
		assertPasswordAndCookieWorkOn(app);
	}

	private void assertTokensWorkOn(TestApp app) {
		ClusterAppClient client = new ClusterAppClient(app);
		assertThat(client.exchange(get("authorization-code")).status()).isEqualTo(200);
		assertThat(ClusterApp.visitor(app).request("GET", "/auth/userinfo").bearer(get("access-token")).send().status())
			.isEqualTo(200);
		String next = ClusterAppClient.refreshToken(client.refresh(get("refresh-token")));
		app.clock().advance(Duration.ofHours(2));
		assertThat(client.refresh(get("spent-refresh-token")).error()).isEqualTo("invalid_grant");
		assertThat(client.refresh(next).error()).as("after reuse").isEqualTo("invalid_grant");
	}

	private void assertPasswordAndCookieWorkOn(TestApp app) {
		Visitor ada = ClusterApp.visitor(app);
		ada.cookies().put(ClusterApp.COOKIE, get("cookie"));
		assertThat(ada.get("/me").body()).isEqualTo("ada@example.com");
		assertThat(ada.cookies().get(ClusterApp.COOKIE)).as("renewed").isNotEqualTo(get("cookie"));
		assertThat(app.bean(Sessions.class).list(ClusterApp.Member.of("ada@example.com").id()))
			.extracting(SessionInfo::provider, SessionInfo::userAgent)
			.containsExactly(tuple(Optional.of("password"), Optional.of(BROWSER)));
		assertThat(app.bean(AuthStore.class).list("password-subject", Bytes.digest("ada@example.com"))).hasSize(1);
		assertThat(ClusterApp.visitor(app)
			.post("/auth/password/authorize", "email", "ada@example.com", "password", PASSWORD)
			.follow()
			.body()).isEqualTo("ada@example.com");
	}

	private String get(String name) {
		return Objects.requireNonNull(this.values.getProperty(name), name);
	}

}
