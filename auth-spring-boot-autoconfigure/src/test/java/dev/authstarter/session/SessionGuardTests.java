package dev.authstarter.session;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.Connections;
import dev.authstarter.enterprise.internal.EnterpriseUser;
import dev.authstarter.enterprise.internal.Provisioning;
import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Onboarding;
import dev.authstarter.fixtures.RedirectingProvider;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.issuer.ClientCredentialsProvider;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.SessionOperation.Trait;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignedInEvent;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.CompanyServer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import org.springframework.context.event.EventListener;
import org.springframework.core.annotation.Order;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;

import static org.assertj.core.api.Assertions.assertThat;

/** Runs each guard against every {@link SessionOperation} that it applies to. */
class SessionGuardTests extends ShopTests {

	private static final Duration MAXIMUM = Duration.ofDays(10);

	private final InterceptingStore store = new InterceptingStore();

	private final Listeners listeners = new Listeners();

	private SessionScenario scenario;

	@Override
	protected TestApp.Builder configure() {
		int port = TestApp.freePort();

		return this.store.into(OAuthApp.issuerApp(SessionScenario.Routes.class))
			.properties("server.port=" + port, "auth.audiences=http://localhost:" + port + "/auth,web,api,tv",
					"auth.providers.code=", "auth.providers.password=", "auth.providers.passkey=",
					"auth.issuer.clients.tv.grants=device_code,refresh_token",
					"auth.allowed-emails=*@example.com,*@globex.example", "auth.keys.algorithm=ES256",
					"auth.keys.rotate-every=9000d", "auth.session.max-lifetime=10d", "auth.issuer.ttl.max-lifetime=10d",
					"auth.issuer.implicit=true", "auth.issuer.clients.api.secret=api-secret",
					"auth.issuer.clients.api.grants=authorization_code,refresh_token,client_credentials")
			.connection("acme", "domains=example.com", "max-lifetime=30d")
			.bean(Provider.class, new RedirectingProvider())
			.bean(Provider.class, new Machines())
			.bean(PasswordEncoder.class, new BCryptPasswordEncoder(4))
			.bean(Listeners.class, this.listeners);
	}

	@BeforeEach
	void createScenario() {
		this.scenario = new SessionScenario(this.app);
		this.listeners.failure = null;
	}

	Stream<SessionOperation> all() {
		return Stream.of(SessionOperation.values()).filter((operation) -> !operation.is(Trait.SINGLE_SIGN_ON));
	}

	Stream<SessionOperation> issuing() {
		return all().filter((operation) -> !operation.is(Trait.ENDS));
	}

	Stream<SessionOperation> issuingAnySubject() {
		return issuing().filter((operation) -> !operation.is(Trait.SAME_SUBJECT));
	}

	Stream<SessionOperation> changing() {
		return all().filter((operation) -> operation.is(Trait.CHANGES));
	}

	Stream<SessionOperation> ending() {
		return all().filter((operation) -> operation.is(Trait.ENDS));
	}

	Stream<SessionOperation> forms() {
		return all().filter((operation) -> operation.is(Trait.FORM));
	}

	Stream<SessionOperation> provingAnAddress() {
		return all().filter((operation) -> operation.is(Trait.ADDRESS));
	}

	Stream<SessionOperation> bypassingAConnection() {
		return Stream.concat(provingAnAddress(), Stream.of(SessionOperation.PASSKEY))
			.filter((operation) -> operation != SessionOperation.CONNECTION);
	}

	Stream<SessionOperation> chosenByTheHandler() {
		return all().filter((operation) -> operation.is(Trait.HANDLER));
	}

	Stream<SessionOperation> touchingTheCookie() {
		return all().filter((operation) -> operation.is(Trait.COOKIE));
	}

	Stream<SessionOperation> issuingACookie() {
		return issuing().filter((operation) -> operation.is(Trait.COOKIE));
	}

	Stream<SessionOperation> makingACookie() {
		return issuingACookie().filter((operation) -> operation.is(Trait.MAKES));
	}

	Stream<SessionOperation> renewable() {
		return issuing().filter((operation) -> operation.is(Trait.COOKIE) || operation.is(Trait.CLIENT));
	}

	@ParameterizedTest
	@MethodSource("all")
	void takesEffectAndPublishesOneEvent(SessionOperation operation) {
		assertTakesEffect(operation, () -> {
		});
	}

	@ParameterizedTest
	@MethodSource("all")
	void listenerThatThrowsStopsNeitherItNorOtherListeners(SessionOperation operation) {
		assertTakesEffect(operation, () -> {
			this.listeners.failure = new StackOverflowError("The test asked for it");
		});
	}

	private void assertTakesEffect(SessionOperation operation, Runnable beforeLastStep) {
		Runnable last = operation.prepare(this.scenario);
		String before = this.scenario.token();
		this.scenario.record = this.scenario.user("second");
		this.listeners.told.clear();
		beforeLastStep.run();
		last.run();
		assertThat(this.scenario.status).isLessThan(500);
		if (operation.is(Trait.ENDS)) {
			assertThat(sessions().verify(before)).isEmpty();
		}
		else {
			// Sessions.verify refuses an impersonation's token.
			Object issued = (operation == SessionOperation.IMPERSONATE)
					? this.scenario.rows().get(0).properties(User.class).orElseThrow()
					: this.scenario.session().orElseThrow().properties();
			assertThat(issued).isEqualTo(this.scenario.record);
			assertThat(this.scenario.rows()).hasSize(1);
		}
		operation.event()
			.ifPresentOrElse((event) -> assertThat(this.listeners.told).containsOnlyOnce(event),
					() -> assertThat(this.listeners.told).isEmpty());
	}

	@ParameterizedTest
	@MethodSource("forms")
	void crossSiteRequestChangesNothingWithOrWithoutTheCookie(SessionOperation operation) {
		Runnable last = operation.prepare(this.scenario);
		List<String> before = ids();
		this.scenario.foreign = true;
		for (int attempt = 0; attempt < 2; attempt++) {
			String cookie = this.scenario.cookie();
			last.run();
			assertThat(this.scenario.status).isEqualTo(403);
			assertThat(this.scenario.cookie()).isEqualTo(cookie);
			this.scenario.browser.cookies().remove("auth-token");
		}
		assertThat(ids()).isEqualTo(before);
	}

	@ParameterizedTest
	@MethodSource("issuing")
	void invalidRecordIsNotIssued(SessionOperation operation) {
		assertNotIssued(operation, this.scenario.user(null));
	}

	@ParameterizedTest
	@MethodSource("issuing")
	void recordTooLargeForItsCookieOrTokenIsNotIssued(SessionOperation operation) {
		assertNotIssued(operation, this.scenario.user("x".repeat(operation.is(Trait.COOKIE) ? 3500 : 13_000)));
	}

	private void assertNotIssued(SessionOperation operation, Object record) {
		Runnable last = operation.prepare(this.scenario);
		String token = this.scenario.token();
		List<String> before = ids();
		this.scenario.record = record;
		last.run();
		assertThat(this.scenario.token()).isEqualTo(token);
		assertThat(ids()).isEqualTo(before);
		assertThat(this.scenario.rows())
			.allSatisfy((row) -> assertThat(row.properties(User.class)).contains(this.scenario.user("first")));
	}

	@ParameterizedTest
	@MethodSource("renewable")
	void maximumLifetimeHoldsWhateverTheTtl(SessionOperation operation) {
		Instant signedInAt = this.app.clock().instant();
		this.scenario.options = (session) -> session.ttl(ChronoUnit.FOREVER.getDuration());
		Runnable last = operation.prepare(this.scenario);
		if (operation.is(Trait.CHANGES)) {
			advance(Duration.ofDays(6));
		}
		last.run();
		assertThat(this.scenario.session().orElseThrow().expiresAt()).isBeforeOrEqualTo(signedInAt.plus(MAXIMUM));
		assertThat(this.scenario.rows().get(0).expiresAt()).isBeforeOrEqualTo(signedInAt.plus(MAXIMUM));
	}

	@ParameterizedTest
	@MethodSource("chosenByTheHandler")
	void handlersTtlAndSubjectHoldAndRevokeAllFindsThem(SessionOperation operation) {
		String subject = "chosen-" + this.scenario.name;
		this.scenario.options = (session) -> session.subject(subject).ttl(Duration.ofHours(2));
		Runnable last = operation.prepare(this.scenario);
		this.scenario.record = this.scenario.user("second");
		last.run();
		Session<?> session = this.scenario.session().orElseThrow();
		assertThat(session.properties()).isEqualTo(this.scenario.record);
		assertThat(session.subject()).isEqualTo(subject);
		assertThat(session.expiresAt()).isEqualTo(this.app.clock().instant().plus(Duration.ofHours(2)));
		assertThat(sessions().revokeAll(subject)).isOne();
		assertThat(this.scenario.session()).isEmpty();
	}

	@ParameterizedTest
	@MethodSource("issuingAnySubject")
	void pathRestrictedTypeStaysOnItsPaths(SessionOperation operation) {
		Runnable last = operation.prepare(this.scenario);
		this.scenario.record = new Onboarding(this.scenario.email);
		last.run();
		assertThat(withBearer(this.scenario.token(), "/orders").status())
			.isEqualTo((operation == SessionOperation.IMPERSONATE) ? 401 : 403);
		assertThat(withCookie(this.scenario.token()).get("/orders").location()).contains("/welcome");
	}

	@ParameterizedTest
	@MethodSource("provingAnAddress")
	void addressThatIsNotAllowedGetsNoSession(SessionOperation operation) {
		this.scenario.email = this.scenario.name + "@other.example";
		operation.prepare(this.scenario).run();
		assertThat(this.scenario.token()).isNull();
		assertThat(this.scenario.rows()).isEmpty();
		assertThat(this.shop.signIns).isEmpty();
	}

	@ParameterizedTest
	@MethodSource("makingACookie")
	void browsersOldSessionEnds(SessionOperation operation) {
		this.scenario.record = User.of("before");
		this.scenario.signIn();
		String old = this.scenario.cookie();
		this.scenario.record = this.scenario.user("second");
		operation.prepare(this.scenario).run();
		assertThat(this.scenario.rows()).hasSize(1);
		assertThat(sessions().verify(old)).isEmpty();
	}

	@ParameterizedTest
	@MethodSource("touchingTheCookie")
	void apiKeyInTheCookieIsNotRevokedByTheBrowser(SessionOperation operation) {
		assertUntouched(operation, sessions().create(User.of("lender")));
	}

	@ParameterizedTest
	@MethodSource("touchingTheCookie")
	void clientTokenInTheCookieIsNotRevokedByTheBrowser(SessionOperation operation) {
		this.scenario.record = User.of("lender");
		this.scenario.options = (session) -> session.ttl(Duration.ofDays(1));
		String token = OAuthApp.access(this.scenario.client.signIn());
		this.scenario.record = this.scenario.user("first");
		assertUntouched(operation, token);
	}

	private void assertUntouched(SessionOperation operation, String token) {
		Session<?> lent = sessions().verify(token).orElseThrow();
		Instant end = rowOf(lent).expiresAt();
		this.scenario.browser.cookies().put("auth-token", token);
		operation.prepare(this.scenario).run();
		assertThat(this.scenario.status).isLessThan(500);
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
	void revocationJustBeforeTheWriteIsNotUndone(SessionOperation operation) {
		Runnable last = operation.prepare(this.scenario);
		this.store.before(
				operation.event().orElseThrow().equals("REPLACED") ? "putIfAbsent session" : "replace session",
				() -> sessions().revokeAll(this.scenario.name));
		last.run();
		assertThat(this.scenario.rows()).isEmpty();
		assertThat(this.scenario.session()).isEmpty();
	}

	@ParameterizedTest
	@MethodSource("ending")
	void revocationWhenTheStoreFailsIsRetriedOrAnswers503(SessionOperation operation) {
		Runnable last = operation.prepare(this.scenario);
		String token = this.scenario.token();
		List<String> before = ids();
		this.store.before("take session", () -> {
			throw new StoreUnavailableException("The test asked for it", null);
		});
		last.run();
		if (sessions().verify(token).isPresent()) {
			assertThat(this.scenario.status).isEqualTo(503);
			assertThat(this.scenario.token()).as("kept for another try").isEqualTo(token);
			assertThat(ids()).as("no row that nobody holds").isEqualTo(before);
		}
	}

	@ParameterizedTest
	@MethodSource("issuing")
	void blockedAccountGetsNoSessionAndNoNewPassword(SessionOperation operation) {
		signInOnce();
		Runnable last = operation.prepare(this.scenario);
		Optional<String> password = storedPassword();
		this.scenario.block();
		this.listeners.told.clear();

		last.run();

		assertNoSession();
		assertThat(this.listeners.told).isEmpty();
		assertThat(storedPassword()).isEqualTo(password);
		// The others continue a sign-in that the block has ended.
		if (operation.is(Trait.MAKES) && !operation.is(Trait.SINGLE_SIGN_ON)) {
			assertThat(this.scenario.error).isEqualTo("account_blocked");
		}
	}

	@ParameterizedTest
	@MethodSource("issuing")
	void blockJustBeforeTheWriteLeavesNoSession(SessionOperation operation) {
		Runnable last = operation.prepare(this.scenario);
		boolean updates = operation.event().filter("refreshed"::equals).isPresent();
		this.store.before(updates ? "replace session" : "putIfAbsent session", this.scenario::block);

		last.run();

		assertThat(this.scenario.accounts().findBlock(this.scenario.name)).isPresent();
		assertNoSession();
	}

	@ParameterizedTest
	@MethodSource("changing")
	void blockThatCouldNotRevokeASessionStillKeepsItFromGoingOn(SessionOperation operation) {
		Runnable last = operation.prepare(this.scenario);
		List<String> before = ids();
		this.store.failWhile("take session", () -> this.scenario.call(this.scenario::block));
		assertThat(this.scenario.status).isEqualTo(503);
		assertThat(ids()).isEqualTo(before);

		last.run();

		assertThat(ids()).isEqualTo(operation.event().orElseThrow().equals("REPLACED") ? before : List.of());
		this.scenario.block();
		assertNoSession();
	}

	@ParameterizedTest
	@MethodSource("provingAnAddress")
	void blockedAndDeletedAccountCannotSignUpAgain(SessionOperation operation) {
		signInOnce();
		this.scenario.block();
		this.scenario.accounts().delete(this.scenario.name);
		this.scenario.record = User.of(this.scenario.email);
		this.shop.signIns.clear();

		operation.prepare(this.scenario).run();

		assertThat(this.scenario.token()).isNull();
		assertThat(this.shop.signIns).as("calls of the handler").isEmpty();
		assertThat(storedPassword().isPresent()).isEqualTo(operation == SessionOperation.PASSWORD);
	}

	@ParameterizedTest
	@MethodSource("bypassingAConnection")
	void addressInAnEnforcedDomainGetsNoSessionAndNoNewPassword(SessionOperation operation) {
		Connection.Builder globex = Connection.withId("globex")
			.domains(List.of("globex.example"))
			.oidc(new Connection.Oidc(this.app.bean(CompanyServer.class).issuer("globex"), "app", "secret"))
			.allowPrivateNetwork(true);
		this.app.bean(Connections.class).save(globex.build());
		this.scenario.email = this.scenario.name + "@globex.example";
		signInOnce();
		Runnable last = operation.prepare(this.scenario);
		Optional<String> password = storedPassword();
		this.app.bean(Connections.class).save(globex.enforce(true).build());
		last.run();
		assertNoSession();
		assertThat(storedPassword()).isEqualTo(password);
	}

	@ParameterizedTest
	@MethodSource("issuing")
	void userWhomScimDeactivatedGetsNoSessionAndNoNewPassword(SessionOperation operation) {
		signInOnce();
		Runnable last = operation.prepare(this.scenario);
		Optional<String> password = storedPassword();
		this.app.bean(Provisioning.class)
			.apply(new Provisioning.Change("acme", this.scenario.name, null, List.of(), List.of(this.scenario.email),
					EnterpriseUser.Status.INACTIVE, true, false, (other) -> false));
		last.run();
		assertNoSession();
		assertThat(storedPassword()).isEqualTo(password);
	}

	/** From then on, the starter knows the account's address. */
	private void signInOnce() {
		assertThat(this.scenario.<Integer>inAnotherBrowser((other) -> other.fetch("/api/me").status())).isEqualTo(200);
	}

	private Optional<String> storedPassword() {
		return this.app.bean(PasswordStore.class).find(this.scenario.email);
	}

	private void assertNoSession() {
		assertThat(this.scenario.status).isLessThan(500);
		assertThat(this.scenario.rows()).isEmpty();
		assertThat(this.scenario.session().map(Session::subject)).isNotEqualTo(Optional.of(this.scenario.name));
	}

	private List<String> ids() {
		return this.scenario.rows().stream().map(SessionInfo::id).toList();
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

	/** Treats a client's secret as its verified address. */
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
