package dev.authstarter.production;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

import com.nimbusds.jose.JWSAlgorithm;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.Sessions;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.internal.StoreFormat;
import dev.authstarter.store.internal.resilience.StoreCircuitBreaker;
import dev.authstarter.store.internal.resilience.TimeLimitedStore;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Race;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import dev.authstarter.token.SigningKeys;
import dev.authstarter.token.internal.KeyRingCipher;
import dev.authstarter.token.internal.KeyRotation;
import dev.authstarter.token.internal.StoredKeys;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

/** Two nodes that share nothing but the store and the secret. */
@ParameterizedClass
@EnumSource(StoreBackend.class)
class TwoNodesTests {

	private static final int RACERS = 50;

	private static final Duration RECHECK = Duration.ofSeconds(10);

	private static TestApp one;

	private static TestApp two;

	@Parameter
	StoreBackend storeBackend;

	@BeforeParameterizedClassInvocation
	static void start(StoreBackend storeBackend) {
		TestApp.Builder node = ClusterApp.on(storeBackend, StoreBackend.newPrefix())
			.properties("auth.limits.attempts-per-code=" + RACERS);
		one = node.start();
		two = node.start();
	}

	@AfterParameterizedClassInvocation
	static void stop() {
		Stream.of(one, two).filter(Objects::nonNull).forEach(TestApp::close);
	}

	private static TestApp either(int racer) {
		return (racer % 2 == 0) ? one : two;
	}

	private static boolean signsIn(Answer answer) {
		assertThat(answer.status()).as("%s", answer).isLessThan(500);
		return answer.setCookies().stream().anyMatch((cookie) -> cookie.startsWith(ClusterApp.COOKIE + "=ey"));
	}

	/**
	 * Copies of one browser are its repeated presses, which all get the first one's
	 * answer.
	 */
	private static void assertOneSignIn(List<Answer> answers) {
		assertThat(answers).allMatch(TwoNodesTests::signsIn);
		assertThat(answers.stream().map((answer) -> answer.visitor().cookies().get(ClusterApp.COOKIE)).distinct())
			.hasSize(1);
	}

	@Test
	void flowBegunOnOneNodeEndsOnTheOther() {
		Visitor ada = ClusterApp.visitor(one);
		Answer verify = ada.post("/auth/password/register", "action", "register", "email", "ada@example.com",
				"password", "correct horse", "repeat", "correct horse");
		ClusterApp.at(two, ada);
		assertThat(signsIn(verify.submit("code", ClusterApp.sent(one, "ada@example.com")))).isTrue();
		assertThat(ClusterApp.at(one, ada).get("/me").body()).isEqualTo("ada@example.com");
		assertThat(signsIn(ClusterApp.visitor(one)
			.post("/auth/password/authorize", "email", "ada@example.com", "password", "correct horse"))).isTrue();
	}

	@Test
	void fiftyPressesOfALinkShareOneSession() {
		Visitor bob = ClusterApp.visitor(one);
		bob.post("/auth/link/authorize", "email", "bob@example.com");
		String link = ClusterApp.sent(one, "bob@example.com");
		assertOneSignIn(Race.run(RACERS, (i) -> ClusterApp.at(either(i), bob.copy()).get(link)));
		assertThat(sessionsOf("bob")).hasSize(1);
	}

	@Test
	void oneOfFiftyBrowsersWithALinkSignsIn() {
		ClusterApp.visitor(one).post("/auth/link/authorize", "email", "zoe@example.com");
		String link = ClusterApp.sent(one, "zoe@example.com");
		List<Answer> pages = Race.run(RACERS, (i) -> ClusterApp.visitor(either(i)).get(link));
		assertThat(Race.run(RACERS, (i) -> signsIn(pages.get(i).submit()))).containsOnlyOnce(true);
		assertThat(sessionsOf("zoe")).hasSize(1);
	}

	@Test
	void fiftyPressesOfACodeShareOneSession() {
		Visitor eve = ClusterApp.visitor(one);
		eve.post("/auth/code/authorize", "action", "request", "email", "eve@example.com");
		String code = ClusterApp.sent(one, "eve@example.com");
		assertOneSignIn(Race.run(RACERS, (i) -> ClusterApp.at(either(i), eve.copy())
			.post("/auth/code/authorize", "action", "verify", "code", code)));
		assertThat(sessionsOf("eve")).hasSize(1);
	}

	@Test
	void oneOfFiftyUsesOfAnAuthorizationCodeGetsTokens() {
		String code = new ClusterAppClient(one).code("kim");
		assertThat(Race.run(RACERS, (i) -> new ClusterAppClient(either(i)).exchange(code).status()))
			.containsOnly(200, 400)
			.containsOnlyOnce(200);
	}

	@Test
	void parallelRefreshesGiveOneSuccessorAndLateReuseEndsTheSession() {
		String first = ClusterAppClient
			.refreshToken(new ClusterAppClient(two).exchange(new ClusterAppClient(one).code("lin")));
		List<String> successors = Race.run(RACERS,
				(i) -> ClusterAppClient.refreshToken(new ClusterAppClient(either(i)).refresh(first)));
		assertThat(successors).containsOnly(successors.get(0)).doesNotContain(first);
		one.clock().advance(Duration.ofSeconds(5));
		assertThat(ClusterAppClient.refreshToken(new ClusterAppClient(two).refresh(first)))
			.isEqualTo(successors.get(0));
		one.clock().advance(Duration.ofSeconds(55));
		assertThat(new ClusterAppClient(one).refresh(first).error()).isEqualTo("invalid_grant");
		assertThat(new ClusterAppClient(two).refresh(successors.get(0)).error()).isEqualTo("invalid_grant");
		assertThat(sessionsOf("lin")).isEmpty();
	}

	@Test
	void revocationReachesTheOtherNodeWithinRecheck() {
		String token = ClusterApp.signedIn(one, "max").cookies().get(ClusterApp.COOKIE);
		assertThat(ClusterApp.me(one, token).status()).isEqualTo(200);
		assertThat(ClusterApp.me(two, token).status()).isEqualTo(200);
		assertThat(one.bean(Sessions.class).revokeAll(ClusterApp.Member.of("max@example.com").id())).isOne();
		assertThat(ClusterApp.me(one, token).status()).isEqualTo(401);
		one.clock().advance(RECHECK);
		assertThat(ClusterApp.me(two, token).status()).isEqualTo(401);
	}

	@Test
	void withdrawnKeyStopsWorkingOnTheOtherNodeWithinRecheck() {
		String token = one.bean(Sessions.class).create(ClusterApp.Member.of("ned@example.com"));
		assertThat(ClusterApp.me(two, token).status()).isEqualTo(200);
		SigningKeys keys = one.bean(SigningKeys.class);
		assertThat(keys.withdraw(keys.ids().get(0))).isTrue();
		assertThat(ClusterApp.me(one, token).status()).isEqualTo(401);
		one.clock().advance(RECHECK);
		String fresh = one.bean(Sessions.class).create(ClusterApp.Member.of("ned@example.com"));
		assertThat(ClusterApp.me(two, fresh).status()).isEqualTo(200);
		assertThat(ClusterApp.me(two, token).status()).isEqualTo(401);
	}

	@Test
	void devicesAreListedOnEitherNodeNewestFirst() {
		Instant began = one.clock().instant();
		Visitor laptop = ClusterApp.visitor(one);
		laptop.request("POST", "/auth/instant/authorize")
			.header("User-Agent", "Firefox/140")
			.form("name", "oda")
			.send();
		one.clock().advance(Duration.ofHours(2));
		ClusterApp.at(two, laptop).get("/me");
		new ClusterAppClient(one).exchange(new ClusterAppClient(one).code("oda"));
		Instant now = one.clock().instant();
		List<SessionInfo> devices = sessionsOf("oda");
		assertThat(devices)
			.extracting(SessionInfo::createdAt, SessionInfo::renewedAt, SessionInfo::provider, SessionInfo::clientId)
			.containsExactly(tuple(now, now, Optional.of("instant"), Optional.of("web")),
					tuple(began, now, Optional.of("instant"), Optional.empty()));
		assertThat(devices.get(1).userAgent()).contains("Firefox/140");
	}

	@Test
	void nodesThatStartAtOnceOnAnEmptyStoreSettleOnOneKey() {
		String prefix = StoreBackend.newPrefix();
		try (StoreClient client = this.storeBackend.connect()) {
			List<List<String>> ids = Race.run(6, (i) -> {
				AuthStore store = client.open(prefix, one.clock());
				new StoreFormat(store).open();
				try (StoredKeys keys = new StoredKeys(store, new KeyRingCipher(null, List.of()),
						new KeyRotation(JWSAlgorithm.ES256, Duration.ofDays(90)), RECHECK, one.clock())) {
					return keys.ids();
				}
			});
			assertThat(ids).containsOnly(ids.get(0));
			assertThat(ids.get(0)).hasSize(1).doesNotContainAnyElementsOf(one.bean(SigningKeys.class).ids());
		}
	}

	@Test
	void storeHoldsNoPrivateKeyInTheClear() {
		assertThat(one.bean(AuthStore.class).get(StoreKey.of("keys", "ring")).orElseThrow())
			.matches("[\\w-]+(\\.[\\w-]+){4}");
	}

	private static List<SessionInfo> sessionsOf(String name) {
		return two.bean(Sessions.class).list(ClusterApp.Member.of(name + "@example.com").id());
	}

	@Test
	void factorsFromOneNodeHoldOnTheOtherAndEachCodeWorksOnce() {
		TestApp.Builder node = ClusterApp.on(this.storeBackend, StoreBackend.newPrefix())
			.properties("auth.second-factor.mode=optional", "auth.providers.passkey.for-providers=instant");
		try (TestApp first = node.start(); TestApp second = node.start()) {
			AccountScript account = new AccountScript(ClusterApp.signedIn(first, "fay"), first.clock());
			SoftPasskey passkey = account.addPasskey();
			AccountScript.Phone phone = account.addApp();
			for (String code : List.of(phone.code(), phone.recoveryCodes().get(0))) {
				List<Visitor> waiting = Race.run(6,
						(i) -> ClusterApp.visitor((i % 2 == 0) ? first : second)
							.post("/auth/instant/authorize", "name", "fay")
							.visitor());
				assertThat(Race.run(6,
						(i) -> signsIn(waiting.get(i).post(AccountScript.FACTOR, "action", "verify", "code", code))))
					.containsOnlyOnce(true);
			}
			assertThat(signsIn(AccountScript.present(ClusterApp.visitor(second), AccountScript.PASSKEY, passkey)))
				.isTrue();
		}
	}

	@Test
	void refreshOnTheSameNodeIsOneCallToTheStoreWhichStillDecides() {
		ClusterAppClient here = new ClusterAppClient(one);
		StoreCircuitBreaker circuitBreaker = ((TimeLimitedStore) one.bean(AuthStore.class)).circuitBreaker();
		String token = ClusterAppClient.refreshToken(here.exchange(here.code("max")));
		List<Long> calls = new ArrayList<>();
		for (int n = 0; n < 4; n++) {
			long before = circuitBreaker.successes();
			token = ClusterAppClient.refreshToken(here.refresh(token));
			calls.add(circuitBreaker.successes() - before);
		}
		// The keys are read in the background, which may add to one of them.
		assertThat(calls).contains(1L);

		String next = ClusterAppClient.refreshToken(new ClusterAppClient(two).refresh(token));
		assertThat(ClusterAppClient.refreshToken(here.refresh(token))).isEqualTo(next);
		next = ClusterAppClient.refreshToken(here.refresh(next));
		next = ClusterAppClient.refreshToken(new ClusterAppClient(two).refresh(next));
		next = ClusterAppClient.refreshToken(here.refresh(next));

		two.bean(Sessions.class).revokeAll(ClusterApp.Member.of("max@example.com").id());
		assertThat(here.refresh(next).status()).isEqualTo(400);
		assertThat(sessionsOf("max")).isEmpty();
	}

}
