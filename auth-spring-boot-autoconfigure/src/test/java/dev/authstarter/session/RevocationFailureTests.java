package dev.authstarter.session;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

import dev.authstarter.fixtures.InstantProvider;
import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.internal.Bytes;
import dev.authstarter.observe.internal.AuthMetrics;
import dev.authstarter.signin.Provider;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.TestApp;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.PayloadApplicationEvent;
import org.springframework.context.event.EventListener;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

/** A listener, the store or a row fails while sessions are being ended. */
class RevocationFailureTests extends ShopTests {

	private final InterceptingStore store = new InterceptingStore();

	private final Hooks hooks = new Hooks();

	private SessionScenario scenario;

	private List<String> tokens;

	@Override
	protected TestApp.Builder configure() {
		ApplicationListener<PayloadApplicationEvent<Object>> plain = ApplicationListener
			.forPayload((event) -> this.hooks.plain.accept(event));
		return this.store.into(Shop.app(SessionScenario.Routes.class))
			.properties("auth.providers.password=", "auth.keys.algorithm=ES256")
			.bean(Provider.class, new InstantProvider())
			.bean(PasswordEncoder.class, new BCryptPasswordEncoder(4))
			.bean(Hooks.class, this.hooks)
			.initializer((context) -> context.addApplicationListener(plain));
	}

	@BeforeEach
	void createFourSessions() {
		this.hooks.annotated = Hooks.NONE;
		this.hooks.plain = Hooks.NONE;
		this.scenario = new SessionScenario(this.app);
		this.tokens = Stream.generate(() -> sessions().create(this.scenario.record)).limit(4).toList();
	}

	private static void refuse(Object event) {
		throw new IllegalStateException("The test asked for it");
	}

	private long live() {
		return this.tokens.stream().filter((token) -> sessions().verify(token).isPresent()).count();
	}

	/**
	 * Fails upcoming calls of this kind: each character is one call, and x marks a
	 * failure.
	 */
	private void fail(String call, String pattern) {
		if (!pattern.isEmpty()) {
			this.store.before(call, () -> {
				fail(call, pattern.substring(1));
				if (pattern.startsWith("x")) {
					throw new StoreUnavailableException("The test asked for it", null);
				}
			});
		}
	}

	@Test
	void resetEndsAllSessionsThoughListenersThrow() {
		Runnable reset = SessionOperation.RESET.prepare(this.scenario);
		this.hooks.annotated = RevocationFailureTests::refuse;
		this.hooks.plain = RevocationFailureTests::refuse;
		reset.run();
		assertThat(this.scenario.session()).isPresent();
		assertThat(live()).isZero();
	}

	@Test
	void allSessionsAreRevokedBeforeAnyListenerRuns() {
		List<Long> liveWhenTold = new ArrayList<>();
		this.hooks.annotated = (event) -> liveWhenTold.add(live());
		sessions().revokeAll(this.scenario.name);
		assertThat(liveWhenTold).as("at each SessionRevokedEvent and its AuthEvent").hasSize(8).containsOnly(0L);
	}

	@Test
	void failedSignInKeepsItsAnswerThoughListenersThrow() {
		this.hooks.annotated = RevocationFailureTests::refuse;
		this.hooks.plain = RevocationFailureTests::refuse;
		assertThat(this.ada.get("/auth/instant/authorize?fail=access_denied").error()).isEqualTo("access_denied");
	}

	@Test
	void metricsCountWhatAnotherListenerFailsOn() {
		MeterRegistry registry = new SimpleMeterRegistry();
		this.app.bean(AuthMetrics.class).bindTo(registry);
		this.hooks.plain = RevocationFailureTests::refuse;
		sessions().revokeAll(this.scenario.name);
		assertThat(registry.get("auth.session.revocations").counter().count()).isEqualTo(4);
	}

	@Test
	void applicationsOwnEventsStillFailTheirPublisher() {
		this.hooks.annotated = RevocationFailureTests::refuse;
		assertThatIllegalStateException().isThrownBy(() -> this.app.context().publishEvent("an order"));
	}

	@ParameterizedTest
	@CsvSource({ "take session, x", "take session, .xx", "list session, x", "list session, .x",
			"list session-heir, x" })
	void transientStoreFailureIsRetried(String call, String pattern) {
		fail(call, pattern);
		assertThat(sessions().revokeAll(this.scenario.name)).isEqualTo(4);
		assertThat(live()).isZero();
	}

	@Test
	void persistentFailureIsThrownAfterTheOtherSessionsAreRevoked() {
		List<Object> told = new ArrayList<>();
		this.hooks.annotated = told::add;
		fail("take session", "x...x");
		assertThatExceptionOfType(StoreUnavailableException.class)
			.isThrownBy(() -> sessions().revokeAll(this.scenario.name));
		assertThat(live()).isOne();
		assertThat(told).filteredOn(SessionRevokedEvent.class::isInstance).hasSize(3);
	}

	@Test
	void resetEndsTheOtherSubjectsThoughTheStoreFailsOnOne() {
		SessionOperation.PASSWORD.prepare(this.scenario).run();
		this.scenario.record = User.of("second" + this.scenario.name);
		this.ada.post("/auth/password/authorize", "email", this.scenario.email, "password", "old horse");
		Runnable reset = SessionOperation.RESET_ELSEWHERE.prepare(this.scenario);
		fail("list session", "xx");
		reset.run();
		assertThat(Stream.of(this.scenario.cookie(), this.ada.cookies().get("auth-token")))
			.anyMatch((token) -> sessions().verify(token).isEmpty());
	}

	@ParameterizedTest
	@ValueSource(strings = { "{\"id\":", "null", "{}", "[]" })
	void unreadableRowIsRejectedAndTheOthersAreStillListed(String text) {
		AuthStore rows = this.app.bean(AuthStore.class);
		String owner = Bytes.digest(this.scenario.name);
		this.scenario.signIn();
		String id = this.scenario.session().orElseThrow().id();
		StoreKey key = new StoreKey("session", owner, id.substring(owner.length()));
		rows.replace(key, rows.get(key).orElseThrow(), text, AuthStore.NEVER);
		advance(Duration.ofMinutes(1));
		assertThat(this.scenario.get("/").body()).isEqualTo("nobody");
		assertThat(this.scenario.rows()).hasSize(4);
		assertThat(sessions().revokeAll(this.scenario.name)).isEqualTo(4);
		assertThat(rows.list("session", owner)).isEmpty();
	}

	static class Hooks {

		static final Consumer<Object> NONE = (event) -> {
		};

		volatile Consumer<Object> annotated = NONE;

		volatile Consumer<Object> plain = NONE;

		@EventListener
		void on(Object event) {
			if (!(event instanceof ApplicationEvent)) {
				this.annotated.accept(event);
			}
		}

	}

}
