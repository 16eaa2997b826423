package dev.authstarter.issuer;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;
import net.jqwik.api.lifecycle.BeforeTry;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Any order of refreshing, reusing, revoking and waiting must match a model that simply
 * remembers everything.
 */
class RefreshModelTests {

	private static final int REUSE = 60;

	private static final int LIFETIME = 300;

	private static TestApp app;

	@BeforeContainer
	static void start() {
		app = OAuthApp.issuerApp()
			.properties("auth.keys.algorithm=ES256", "auth.issuer.ttl.access=100s",
					"auth.issuer.ttl.refresh=" + LIFETIME + "s")
			.start();
	}

	@AfterContainer
	static void stop() {
		app.close();
	}

	@Provide
	Arbitrary<List<Step>> histories() {
		Arbitrary<Action> actions = Arbitraries.frequency(Tuple.of(20, Action.REFRESH), Tuple.of(12, Action.REUSE),
				Tuple.of(1, Action.REVOKE));
		Arbitrary<Integer> pauses = Arbitraries.frequency(Tuple.of(20, 0), Tuple.of(8, 1), Tuple.of(6, 30),
				Tuple.of(4, REUSE - 1), Tuple.of(2, REUSE), Tuple.of(1, LIFETIME - 1));
		return Combinators
			.combine(pauses, Arbitraries.integers().between(0, 1), actions, Arbitraries.integers().between(1, 3))
			.as(Step::new)
			.list()
			.ofMinSize(5)
			.ofMaxSize(20);
	}

	@Property(tries = 60, seed = "6749")
	void anyHistoryMatchesTheModel(@ForAll("histories") List<Step> history) {
		OAuthApp client = OAuthApp.of(app);
		List<Model> sessions = List.of(new Model(client.signIn()), new Model(client.signIn()));
		for (Step step : history) {
			app.clock().advance(Duration.ofSeconds(step.pause()));
			Model session = sessions.get(step.session());
			int index = Math.max(0, session.tokens.size() - 1 - ((step.action() == Action.REFRESH) ? 0 : step.back()));
			if (step.action() == Action.REVOKE) {
				client.post("/auth/revoke", "token", session.tokens.get(index));
				session.revoked = true;
			}
			else {
				session.expect(index, client.refresh(session.tokens.get(index)));
			}
			assertThat(app.bean(Sessions.class).list("id-ada@example.com"))
				.hasSize((int) sessions.stream().filter(Model::live).count());
		}
	}

	@BeforeTry
	void forgetEarlierSessions() {
		app.bean(Sessions.class).revokeAll("id-ada@example.com");
	}

	private static long now() {
		return app.clock().instant().getEpochSecond();
	}

	enum Action {

		REFRESH, REUSE, REVOKE

	}

	record Step(int pause, int session, Action action, int back) {
	}

	private static final class Model {

		final List<String> tokens = new ArrayList<>();

		final List<Long> issuedAt = new ArrayList<>();

		boolean revoked;

		Model(JsonNode reply) {
			add(reply);
		}

		private void add(JsonNode reply) {
			assertThat(this.tokens).doesNotContain(OAuthApp.refreshToken(reply));
			this.tokens.add(OAuthApp.refreshToken(reply));
			this.issuedAt.add(now());
		}

		boolean live() {
			return !this.revoked && now() < this.issuedAt.get(this.issuedAt.size() - 1) + LIFETIME;
		}

		void expect(int index, Answer answer) {
			boolean spent = index < this.tokens.size() - 1;
			this.revoked |= spent && now() >= this.issuedAt.get(index + 1) + REUSE;
			if (!live()) {
				assertThat(answer.error()).isEqualTo("invalid_grant");
			}
			else if (spent) {
				assertThat(OAuthApp.refreshToken(answer.json())).isEqualTo(this.tokens.get(index + 1));
			}
			else {
				add(answer.json());
			}
		}

	}

}
