package dev.authstarter.production;

import java.util.UUID;
import java.util.stream.Stream;

import dev.authstarter.session.Session;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.Sessions;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import dev.authstarter.support.servers.Redis;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/** Every way of signing out works on a Redis that takes no new entry. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class FullRedisSignOutTests {

	private static final String CALLBACK = "https://blog.test/cb";

	private static final String SECRET = "a-secret-that-is-long-enough-for-production";

	private Redis redis;

	private TestApp app;

	@BeforeAll
	void start() {
		this.redis = Redis.launch();
		this.app = TestApp.with()
			.libraries("redis")
			.bean(Provider.class, new ByName())
			.properties("auth.store.type=redis", "spring.data.redis.repositories.enabled=false",
					"auth.issuer.enabled=true", "auth.keys.algorithm=ES256", "auth.store.timeout=30s",
					"spring.data.redis.host=127.0.0.1", "spring.data.redis.port=" + this.redis.port(),
					"auth.issuer.single-sign-on=true", "auth.second-factor.mode=optional",
					"auth.second-factor.remember-browser=30d", "auth.issuer.clients.blog.secret=" + SECRET,
					"auth.issuer.clients.blog.redirect-uris=" + CALLBACK)
			.start();
	}

	@AfterAll
	void stop() {
		if (this.app != null) {
			this.app.close();
		}
		if (this.redis != null) {
			this.redis.close();
		}
	}

	private Visitor signIn(String name) {
		return this.app.visitor().get("/auth/instant/authorize?name=" + name).visitor();
	}

	private String authorize(Visitor browser) {
		return browser
			.get("/auth/authorize?client_id=blog&response_type=code&scope=openid&prompt=none&redirect_uri=" + CALLBACK)
			.location();
	}

	private Answer post(String path, String... fields) {
		return this.app.visitor()
			.post(path, Stream.concat(Stream.of("client_id", "blog", "client_secret", SECRET), Stream.of(fields))
				.toArray(String[]::new));
	}

	@ParameterizedTest
	@ValueSource(strings = { "hint", "hint from a server", "question", "logout", "one device", "other devices",
			"revoke", "revokeAll", "client's revocation" })
	void sessionEndsBy(String way) {
		String name = "u" + UUID.randomUUID();
		Visitor laptop = signIn(name);
		AccountScript.Phone factor = new AccountScript(laptop, this.app.clock()).addApp();
		Visitor phone = signIn(name);
		phone.post(AccountScript.FACTOR, "action", "verify", "code", factor.code(), "remember", "true");
		JsonNode tokens = post("/auth/token", "grant_type", "authorization_code", "redirect_uri", CALLBACK, "code",
				Answer.query(authorize(phone)).get("code"))
			.json();
		Sessions sessions = this.app.bean(Sessions.class);
		String access = tokens.get("access_token").asString();
		Session<?> own = sessions.verify(phone.cookies().get("auth-token")).orElseThrow();
		String atBlog = sessions.list(own.subject())
			.stream()
			.filter((session) -> session.clientId().isPresent())
			.findFirst()
			.orElseThrow()
			.id();
		String hint = "/auth/end-session?id_token_hint=" + tokens.get("id_token").asString();
		this.redis.ask("config", "set", "maxmemory", "1");
		try {
			switch (way) {
				case "hint" -> assertSucceeds(phone.get(hint));
				case "hint from a server" -> assertSucceeds(this.app.visitor().get(hint));
				case "question" -> assertSucceeds(phone.get("/auth/end-session").submit());
				case "logout" -> assertSucceeds(phone.get("/auth/logout").submit());
				case "one device" -> assertSucceeds(
						laptop.post(AccountScript.PAGE, "action", "sign-out", "id", own.id(), "auth_form", name));
				case "other devices" ->
					assertSucceeds(laptop.post(AccountScript.PAGE, "action", "sign-out-others", "auth_form", name));
				case "revoke" -> sessions.revoke(atBlog);
				case "revokeAll" -> sessions.revokeAll(own.subject());
				default -> assertSucceeds(post("/auth/revoke", "token", access));
			}
		}
		finally {
			this.redis.ask("config", "set", "maxmemory", "0");
		}
		assertThat(sessions.list(own.subject())).extracting(SessionInfo::id).doesNotContain(atBlog);
		assertThat(authorize(phone)).contains(way.equals("client's revocation") ? "code=" : "error=login_required");
	}

	private static void assertSucceeds(Answer answer) {
		assertThat(answer.status()).as("%s", answer).isLessThan(400);
	}

	private static final class ByName implements Provider {

		@Override
		public String name() {
			return "instant";
		}

		@Override
		public Outcome authorize(Flow flow) {
			return Outcome.finish(Identity.withSubject(flow.parameters().get("name")).build());
		}

	}

}
