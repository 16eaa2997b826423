package dev.authstarter.hardening;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.User;
import dev.authstarter.internal.Json;
import dev.authstarter.session.Sessions;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * What each request costs in calls to the store and entries read, for a person with ten
 * times as many passkeys, apps and sessions.
 */
class StoreCallScalingTests {

	private static final String ONCE_FOR_EACH = "each ";

	@Test
	void costGrowsOnlyWhereEachThingIsLookedAtAndThenInProportion() {
		InterceptingStore store = new InterceptingStore();
		try (TestApp app = store.into(MutatedRequests.withThirdPartiesAndPasskeys()).start()) {
			Map<String, Integer> two = costs(new Person(app, 2, 2), store);
			Map<String, Integer> four = costs(new Person(app, 4, 4), store);
			Map<String, Integer> twenty = costs(new Person(app, 20, 20), store);
			assertThat(twenty).allSatisfy((job, cost) -> assertThat(cost).as("%s in %s, %s, %s", job, two, four, twenty)
				.isLessThanOrEqualTo(
						two.get(job) + (job.startsWith(ONCE_FOR_EACH) ? 9 * (four.get(job) - two.get(job)) : 0)));
		}
	}

	private static Map<String, Integer> costs(Person person, InterceptingStore store) {
		Map<String, Integer> costs = new LinkedHashMap<>();
		person.jobs().forEach((name, job) -> {
			store.calls.clear();
			store.listed.set(0);
			job.run();
			// The signing keys are read in the background.
			costs.put(name,
					store.listed.get() + (int) store.calls.stream().filter((call) -> !call.endsWith(" keys")).count());
		});
		return costs;
	}

	/** Their apps get another subject than their own, which is the dearer case. */
	static final class Person {

		private final String user = "u" + UUID.randomUUID();

		private final String subject = "id-" + this.user + "@example.com";

		private final TestApp app;

		private final AccountScript account;

		private SoftPasskey passkey;

		private OAuthApp agent;

		private JsonNode tokens;

		Person(TestApp app, int passkeys, int appsAndSessions) {
			this.app = app;
			app.bean(Shop.class).handler = (signIn) -> {
				User record = User.of(signIn.identity().email().orElseThrow());
				return SignInResult.session(record)
					.subject(signIn.clientId().map((any) -> "app-").orElse("") + record.id());
			};
			this.account = new AccountScript(signIn(), app.clock());
			for (int i = 0; i < passkeys; i++) {
				this.passkey = this.account.addPasskey();
			}
			for (int i = 0; i < appsAndSessions; i++) {
				signIn();
				this.agent = register();
				this.tokens = connect(this.agent);
			}
		}

		/** In an order in which each leaves enough for the next. */
		Map<String, Runnable> jobs() {
			Map<String, Runnable> jobs = new LinkedHashMap<>();
			jobs.put("sign in", this::signIn);
			jobs.put("sign in by passkey",
					() -> assertThat(
							AccountScript.present(this.app.visitor(), AccountScript.PASSKEY, this.passkey).error())
						.isEmpty());
			jobs.put("register", this::register);
			jobs.put("return to an app", () -> this.tokens = connect(this.agent));
			jobs.put("refresh", () -> this.tokens = ok(this.agent.refresh(OAuthApp.refreshToken(this.tokens))).json());
			jobs.put(ONCE_FOR_EACH + "account page", () -> ok(this.account.visitor().get(AccountScript.PAGE)));
			jobs.put(ONCE_FOR_EACH + "new app", () -> connect(register()));
			jobs.put(ONCE_FOR_EACH + "remove an app", () -> ok(this.account.act("app-remove", "id", this.agent.id())));
			jobs.put(ONCE_FOR_EACH + "remove a passkey",
					() -> ok(this.account.act("passkey-remove", "id", this.passkey.id)));
			jobs.put(ONCE_FOR_EACH + "revoke all",
					() -> assertThat(this.app.bean(Sessions.class).revokeAll(this.subject)).isPositive());
			return jobs;
		}

		private Visitor signIn() {
			Visitor visitor = this.app.visitor();
			visitor.get("/auth/instant/authorize?user=" + this.user);
			assertThat(visitor.cookies()).containsKey("auth-token");
			return visitor;
		}

		private OAuthApp register() {
			Answer answer = this.app.visitor()
				.request("POST", "/auth/register")
				.body("application/json",
						Json.write(Map.of("token_endpoint_auth_method", "none", "redirect_uris",
								List.of(MutatedRequests.REDIRECT))))
				.send();
			return new OAuthApp(this.app, answer.json().required("client_id").asString(), MutatedRequests.REDIRECT, "");
		}

		private JsonNode connect(OAuthApp client) {
			Answer answer = this.account.visitor().get(client.authorizeUrl("scope", "notes:read", "user", this.user));
			while (answer.location() == null || answer.location().startsWith(this.app.url("/"))) {
				answer = (answer.location() != null) ? answer.visitor().get(answer.location())
						: ok(answer).submit("action", "allow");
			}
			return ok(client.exchange(Answer.query(answer.location()).get("code"))).json();
		}

		private static Answer ok(Answer answer) {
			assertThat(answer.status()).as("%s", answer).isEqualTo(200);
			return answer;
		}

	}

}
