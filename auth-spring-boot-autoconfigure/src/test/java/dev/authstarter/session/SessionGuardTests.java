package dev.authstarter.session;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

import dev.authstarter.fixtures.Elsewhere;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Onboarding;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.fixtures.WatchedStore;
import dev.authstarter.issuer.ClientCredentialsProvider;
import dev.authstarter.session.Way.Trait;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignedInEvent;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import org.springframework.context.event.EventListener;
import org.springframework.core.annotation.Order;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Crosses every {@link Way} with every guard. A guard is a test and the ways it is for.
 */
class SessionGuardTests extends ShopTests {

	private static final Duration MAXIMUM = Duration.ofDays(10);

	private final WatchedStore store = new WatchedStore();

	private final Listeners listeners = new Listeners();

	private Scene scene;

	@Override
	protected TestApp.Builder configure() {
		int port = TestApp.freePort();
		return this.store.into(OAuthApp.issuerApp(Scene.Routes.class))
			.properties("server.port=" + port, "auth.audiences=http://localhost:" + port + "/auth,web,api",
					"auth.providers.code=", "auth.providers.password=", "auth.allowed-emails=*@example.com",
					"auth.keys.algorithm=ES256", "auth.keys.rotate-every=9000d", "auth.session.max-lifetime=10d",
					"auth.issuer.ttl.max-lifetime=10d", "auth.issuer.implicit=true",
					"auth.issuer.clients.api.secret=api-secret",
					"auth.issuer.clients.api.grants=authorization_code,refresh_token,client_credentials")
			.bean(Provider.class, new Elsewhere())
			.bean(Provider.class, new Machines())
			.bean(PasswordEncoder.class, new BCryptPasswordEncoder(4))
			.bean(Listeners.class, this.listeners);
	}

	@BeforeEach
	void setScene() {
		this.scene = new Scene(this.app);
		this.listeners.failure = null;
	}

	Stream<Way> all() {
		return Stream.of(Way.values()).filter((way) -> !way.is(Trait.SINGLE_SIGN_ON));
	}

	Stream<Way> issuing() {
		return all().filter((way) -> !way.is(Trait.ENDS));
	}

	Stream<Way> changing() {
		return all().filter((way) -> way.is(Trait.CHANGES));
	}

	Stream<Way> ending() {
		return all().filter((way) -> way.is(Trait.ENDS));
	}

	Stream<Way> forms() {
		return all().filter((way) -> way.is(Trait.FORM));
	}

	Stream<Way> provingAnAddress() {
		return all().filter((way) -> way.is(Trait.ADDRESS));
	}

	Stream<Way> chosenByTheHandler() {
		return all().filter((way) -> way.is(Trait.HANDLER));
	}

	Stream<Way> touchingTheCookie() {
		return all().filter((way) -> way.is(Trait.COOKIE));
	}

	Stream<Way> issuingACookie() {
		return issuing().filter((way) -> way.is(Trait.COOKIE));
	}

	Stream<Way> makingACookie() {
		return issuingACookie().filter((way) -> way.is(Trait.MAKES));
	}

	Stream<Way> renewable() {
		return issuing().filter((way) -> way.is(Trait.COOKIE) || way.is(Trait.CLIENT));
	}

	@ParameterizedTest
	@MethodSource("all")
	void takesEffectAndIsAnnouncedOnce(Way way) {
		assertTakesEffect(way, () -> {
		});
	}

	@ParameterizedTest
	@MethodSource("all")
	void listenerThatThrowsStopsNeitherItNorOtherListeners(Way way) {
		assertTakesEffect(way, () -> {
			this.listeners.failure = new StackOverflowError("The test asked for it");
		});
	}

	private void assertTakesEffect(Way way, Runnable beforeLastStep) {
		Runnable last = way.prepare(this.scene);
		String before = this.scene.token();
		this.scene.record = this.scene.user("second");
		this.listeners.told.clear();
		beforeLastStep.run();
		last.run();
		assertThat(this.scene.status).isLessThan(500);
		if (way.is(Trait.ENDS)) {
			assertThat(sessions().verify(before)).isEmpty();
		}
		else {
			assertThat(this.scene.session().orElseThrow().properties()).isEqualTo(this.scene.record);
			assertThat(this.scene.rows()).hasSize(1);
		}
		way.event()
			.ifPresentOrElse((event) -> assertThat(this.listeners.told).containsOnlyOnce(event),
					() -> assertThat(this.listeners.told).isEmpty());
	}

	@ParameterizedTest
	@MethodSource("forms")
	void foreignSiteChangesNothingWithOrWithoutTheCookie(Way way) {
		Runnable last = way.prepare(this.scene);
		List<String> before = ids();
		this.scene.foreign = true;
		for (int attempt = 0; attempt < 2; attempt++) {
			String cookie = this.scene.cookie();
			last.run();
			assertThat(this.scene.status).isEqualTo(403);
			assertThat(this.scene.cookie()).isEqualTo(cookie);
			this.scene.browser.cookies().remove("auth-token");
		}
		assertThat(ids()).isEqualTo(before);
	}

	@ParameterizedTest
	@MethodSource("issuing")
	void invalidRecordIsNotIssued(Way way) {
		assertNotIssued(way, this.scene.user(null));
	}

	@ParameterizedTest
	@MethodSource("issuing")
	void recordTooLargeForItsCarrierIsNotIssued(Way way) {
		assertNotIssued(way, this.scene.user("x".repeat(way.is(Trait.COOKIE) ? 3500 : 13_000)));
	}

	private void assertNotIssued(Way way, Object record) {
		Runnable last = way.prepare(this.scene);
		String token = this.scene.token();
		List<String> before = ids();
		this.scene.record = record;
		last.run();
		assertThat(this.scene.token()).isEqualTo(token);
		assertThat(ids()).isEqualTo(before);
		assertThat(this.scene.rows())
			.allSatisfy((row) -> assertThat(row.properties(User.class)).contains(this.scene.user("first")));
	}

	@ParameterizedTest
	@MethodSource("renewable")
	void maximumLifetimeHoldsWhateverTheTtl(Way way) {
		Instant signedInAt = this.app.clock().instant();
		this.scene.options = (session) -> session.ttl(ChronoUnit.FOREVER.getDuration());
		Runnable last = way.prepare(this.scene);
		if (way.is(Trait.CHANGES)) {
			advance(Duration.ofDays(6));
		}
		last.run();
		assertThat(this.scene.session().orElseThrow().expiresAt()).isBeforeOrEqualTo(signedInAt.plus(MAXIMUM));
		assertThat(this.scene.rows().get(0).expiresAt()).isBeforeOrEqualTo(signedInAt.plus(MAXIMUM));
	}

	@ParameterizedTest
	@MethodSource("chosenByTheHandler")
	void handlersTtlAndSubjectHoldAndRevokeAllFindsThem(Way way) {
		String subject = "chosen-" + this.scene.name;
		this.scene.options = (session) -> session.subject(subject).ttl(Duration.ofHours(2));
		Runnable last = way.prepare(this.scene);
		this.scene.record = this.scene.user("second");
		last.run();
		Session<?> session = this.scene.session().orElseThrow();
		assertThat(session.properties()).isEqualTo(this.scene.record);
		assertThat(session.subject()).isEqualTo(subject);
		assertThat(session.expiresAt()).isEqualTo(this.app.clock().instant().plus(Duration.ofHours(2)));
		assertThat(sessions().revokeAll(subject)).isOne();
		assertThat(this.scene.session()).isEmpty();
	}

	@ParameterizedTest
	@MethodSource("issuing")
	void confinedTypeStaysOnItsPaths(Way way) {
		Runnable last = way.prepare(this.scene);
		this.scene.record = new Onboarding(this.scene.email);
		last.run();
		assertThat(withBearer(this.scene.token(), "/orders").status()).isEqualTo(403);
		assertThat(withCookie(this.scene.token()).get("/orders").location()).contains("/welcome");
	}

	@ParameterizedTest
	@MethodSource("provingAnAddress")
	void addressThatIsNotAllowedGetsNoSession(Way way) {
		this.scene.email = this.scene.name + "@other.example";
		way.prepare(this.scene).run();
		assertThat(this.scene.token()).isNull();
		assertThat(this.scene.rows()).isEmpty();
		assertThat(this.shop.signIns).isEmpty();
	}

	@ParameterizedTest
	@MethodSource("makingACookie")
	void browsersOldSessionEnds(Way way) {
		this.scene.record = User.of("before");
		this.scene.signIn();
		String old = this.scene.cookie();
		this.scene.record = this.scene.user("second");
		way.prepare(this.scene).run();
		assertThat(this.scene.rows()).hasSize(1);
		assertThat(sessions().verify(old)).isEmpty();
	}

	@ParameterizedTest
	@MethodSource("touchingTheCookie")
	void apiKeyInTheCookieIsNotTheBrowsers(Way way) {
		assertUntouched(way, sessions().create(User.of("lender")));
	}

	@ParameterizedTest
	@MethodSource("touchingTheCookie")
	void clientsTokenInTheCookieIsNotTheBrowsers(Way way) {
		this.scene.record = User.of("lender");
		this.scene.options = (session) -> session.ttl(Duration.ofDays(1));
		String token = OAuthApp.access(this.scene.client.signIn());
		this.scene.record = this.scene.user("first");
		assertUntouched(way, token);
	}

	private void assertUntouched(Way way, String token) {
		Session<?> lent = sessions().verify(token).orElseThrow();
		Instant end = rowOf(lent).expiresAt();
		this.scene.browser.cookies().put("auth-token", token);
		way.prepare(this.scene).run();
		assertThat(this.scene.status).isLessThan(500);
		assertThat(sessions().verify(token)).isPresent();
		assertThat(rowOf(lent).expiresAt()).isEqualTo(end);
	}

	private SessionInfo rowOf(Session<?> session) {
		return sessions().list(session.subject())
			.stream()
			.filter((row) -> row.id().equals(session.id()))
			.findFirst()
			.orElseThrow();
	}

	@ParameterizedTest
	@MethodSource("changing")
	void revocationJustBeforeTheWriteIsNotUndone(Way way) {
		Runnable last = way.prepare(this.scene);
		this.store.before(way.event().orElseThrow().equals("REPLACED") ? "putIfAbsent session" : "replace session",
				() -> sessions().revokeAll(this.scene.name));
		last.run();
		assertThat(this.scene.rows()).isEmpty();
		assertThat(this.scene.session()).isEmpty();
	}

	@ParameterizedTest
	@MethodSource("ending")
	void endThatTheStoreFailsOnIsMadeGoodOrAnswers503(Way way) {
		Runnable last = way.prepare(this.scene);
		String token = this.scene.token();
		List<String> before = ids();
		this.store.before("take session", () -> {
			throw new StoreUnavailableException("The test asked for it", null);
		});
		last.run();
		if (sessions().verify(token).isPresent()) {
			assertThat(this.scene.status).isEqualTo(503);
			assertThat(this.scene.token()).as("kept for another try").isEqualTo(token);
			assertThat(ids()).as("no row that nobody holds").isEqualTo(before);
		}
	}

	private List<String> ids() {
		return this.scene.rows().stream().map(SessionInfo::id).toList();
	}

	static class Listeners {

		final List<String> told = new CopyOnWriteArrayList<>();

		volatile Error failure;

		@Order(1)
		@EventListener({ SignedInEvent.class, SessionRefreshedEvent.class, SessionRevokedEvent.class })
		void fail() {
			if (this.failure != null) {
				throw this.failure;
			}
		}

		@EventListener
		void signedIn(SignedInEvent event) {
			this.told.add("signed in");
		}

		@EventListener
		void refreshed(SessionRefreshedEvent event) {
			this.told.add("refreshed");
		}

		@EventListener
		void revoked(SessionRevokedEvent event) {
			this.told.add(event.reason().name());
		}

	}

	/** Takes a machine's secret for its proven address. */
	static class Machines implements Provider, ClientCredentialsProvider {

		@Override
		public String name() {
			return "machines";
		}

		@Override
		public Outcome authorize(Flow flow) {
			throw new UnsupportedOperationException();
		}

		@Override
		public Optional<Identity> authenticate(String clientId, String secret, Map<String, String> parameters) {
			return Optional.of(Identity.withSubject(clientId).provenEmail(secret).build());
		}

	}

}
