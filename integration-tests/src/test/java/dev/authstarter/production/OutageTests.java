package dev.authstarter.production;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

import dev.authstarter.session.Sessions;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Race;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import dev.authstarter.support.servers.Server;
import io.micrometer.core.instrument.MeterRegistry;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/**
 * The store is frozen, or killed and started again, under a running application with
 * Boot's default pool and time-outs.
 */
@ParameterizedClass
@EnumSource(names = { "POSTGRESQL", "MARIADB", "REDIS" })
class OutageTests {

	/** Far below the 30 and 60 seconds for which Hikari and Lettuce would wait. */
	private static final Duration BOUND = Duration.ofSeconds(10);

	private static TestApp app;

	@Parameter
	StoreBackend storeBackend;

	@BeforeParameterizedClassInvocation
	static void start(StoreBackend storeBackend) {
		app = ClusterApp.on(storeBackend, StoreBackend.newPrefix())
			.properties("auth.store.timeout=1s", "management.health.db.enabled=false",
					"management.health.redis.enabled=false")
			.start();
	}

	@AfterParameterizedClassInvocation
	static void stop() {
		Optional.ofNullable(app).ifPresent(TestApp::close);
	}

	@Test
	void frozenStoreGives503AndSignsNobodyOut() {
		Visitor ada = ClusterApp.signedIn(app, "ada");
		String refreshToken = ClusterAppClient
			.refreshToken(new ClusterAppClient(app).exchange(new ClusterAppClient(app).code("ada")));
		Visitor eve = ClusterApp.signedIn(app, "eve");
		Visitor bob = ClusterApp.visitor(app);
		bob.post("/auth/link/authorize", "email", "bob@example.com");
		assertThat(ada.get("/me").status()).isEqualTo(200);
		Server server = this.storeBackend.server();
		server.freeze();
		try {
			assertThat(ada.get("/me").status()).as("within recheck").isEqualTo(200);
			app.clock().advance(Duration.ofSeconds(10));
			List<Supplier<Answer>> needy = List.of(() -> ada.get("/me"), () -> ada.fetch("/me"),
					() -> ada.fetch("/auth/session"), () -> ClusterApp.me(app, ada.cookies().get(ClusterApp.COOKIE)),
					() -> new ClusterAppClient(app).refresh(refreshToken), () -> eve.post("/auth/logout"),
					() -> bob.post("/auth/code/authorize", "action", "request", "email", "bob@example.com"));
			Race.run(24, (i) -> assertUnavailable(bounded(needy.get(i % needy.size()))));
			assertThat(Race.run(3,
					(i) -> bounded(
							() -> ada.fetch(List.of("/", "/auth/.well-known/jwks.json", "/actuator/health").get(i)))
						.status()))
				.containsExactly(200, 200, 503);
			assertThat(ClusterApp.visitor(app).get("/").body()).isEqualTo("nobody");
		}
		finally {
			server.thaw();
		}
		awaitRecovery();
		assertThat(ada.get("/me").body()).isEqualTo("ada@example.com");
		assertThat(new ClusterAppClient(app).refresh(refreshToken).status()).isEqualTo(200);
		assertThat(bob.open(ClusterApp.sent(app, "bob@example.com")).body()).isEqualTo("bob@example.com");
		assertThat(app.bean(MeterRegistry.class).get("auth.store.failures").functionCounter().count()).isPositive();
	}

	@Test
	void storeThatIsKilledUnderLoadLosesNothingThatWasAcknowledged() {
		Queue<String> tokens = new ConcurrentLinkedQueue<>();
		AtomicInteger refusals = new AtomicInteger();
		Server server = this.storeBackend.server();
		try (Load load = new Load(4, (round) -> {
			Answer answer = bounded(
					() -> ClusterApp.visitor(app).post("/auth/instant/authorize", "name", "user" + round));
			if (answer.status() == 303) {
				tokens.add(answer.visitor().cookies().get(ClusterApp.COOKIE));
			}
			else {
				assertUnavailable(answer);
				refusals.incrementAndGet();
			}
			assertThat(ClusterApp.visitor(app).get("/").status()).isEqualTo(200);
		})) {
			load.until(() -> tokens.size() >= 30);
			server.crash();
			try {
				int before = refusals.get();
				load.until(() -> refusals.get() >= before + 20);
			}
			finally {
				server.start();
			}
			int before = tokens.size();
			load.until(() -> tokens.size() >= before + 30);
		}
		awaitRecovery();
		assertThat(tokens).allMatch((token) -> app.bean(Sessions.class).verify(token).isPresent());
	}

	private static void awaitRecovery() {
		await().atMost(Duration.ofMinutes(1))
			.until(() -> ClusterApp.visitor(app).fetch("/actuator/health").status() == 200);
	}

	private static Answer bounded(Supplier<Answer> request) {
		return Assertions.assertTimeout(BOUND, request::get);
	}

	private static Answer assertUnavailable(Answer answer) {
		assertThat(answer.status()).as("%s", answer).isEqualTo(503);
		assertThat(answer.header("Retry-After")).as("%s", answer).isEqualTo("5");
		assertThat(answer.setCookies()).as("%s", answer).noneMatch((cookie) -> cookie.startsWith(ClusterApp.COOKIE));
		return answer;
	}

}
