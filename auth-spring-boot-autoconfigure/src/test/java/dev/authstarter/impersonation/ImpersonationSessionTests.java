package dev.authstarter.impersonation;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

import dev.authstarter.account.Accounts;
import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEventRecorder;
import dev.authstarter.fixtures.ApiKey;
import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.fixtures.Onboarding;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.session.RefreshResult;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.lifecycle.SessionIds;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import static dev.authstarter.impersonation.SupportDesk.impersonate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

/** How an impersonation starts and ends. */
class ImpersonationSessionTests extends ShopTests {

	private static final String STOP = "/auth/impersonation/stop";

	private static final Duration RECHECK = Duration.ofSeconds(10);

	private final InterceptingStore store = new InterceptingStore();

	private volatile boolean auditIsDown;

	private int people;

	private String staff;

	private String customer;

	private List<AuthEvent> events;

	@Override
	protected TestApp.Builder configure() {
		return this.store.into(Shop.app(SupportDesk.class))
			.properties("auth.session.recheck=10s", "auth.session.ttl=2h", "auth.session.renew-every=20m",
					"auth.account.enabled=true", "auth.keys.rotate-every=9000d")
			.bean(AuthEventRecorder.class, (event) -> {
				if (this.auditIsDown) {
					throw new StoreUnavailableException("The test has failed this call", null);
				}
			});
	}

	@BeforeEach
	void signInAsStaff() {
		this.auditIsDown = false;
		this.staff = "staff" + ++this.people + "@example.com";
		this.customer = "customer" + this.people + "@example.com";
		this.ada = signedIn(this.staff);
		this.events = this.app.bean(SupportDesk.class).events;
		this.events.clear();
	}

	private void start() {
		assertThat(impersonate(this.ada, this.customer).status()).isEqualTo(200);
	}

	private static String who(Visitor visitor) {
		return visitor.get("/public/page").body();
	}

	private List<AuthEvent> events(String type) {
		return this.events.stream().filter((event) -> event.type().equals(type)).toList();
	}

	@Test
	void sessionIsTheCustomersAndNamesTheActor() {
		start();
		JsonNode who = this.ada.fetch("/who").json();
		assertThat(who.path("name").asString()).isEqualTo("id-" + this.customer);
		assertThat(List.of(who.path("actor"), who.at("/session/actor"),
				this.ada.fetch("/auth/session").json().path("actor")))
			.extracting(JsonNode::asString)
			.containsOnly("id-" + this.staff);
		JsonNode claims = part(this.ada.cookies().get("auth-token"), 1);
		assertThat(claims.path("mode").asString()).isEqualTo("impersonation");
		assertThat(claims.at("/act/sub").asString()).isEqualTo("id-" + this.staff);
		assertThat(claims.propertyNames()).doesNotContain("auth_time", "amr", "acr");
		assertThat(sessions().list("id-" + this.customer)).singleElement().satisfies((session) -> {
			assertThat(session.actor()).contains("id-" + this.staff);
			assertThat(session.deviceId()).isEmpty();
		});
	}

	@Test
	void subjectCanDifferFromTheRecords() {
		this.ada.post("/support/start-as", "subject", "chosen");
		assertThat(this.ada.fetch("/who").json().path("name").asString()).isEqualTo("chosen");
	}

	@Test
	void customerSeesNoDeviceAndGetsNoSignInEventOrIndexEntry() {
		Visitor own = signedIn(this.customer);
		this.events.clear();
		this.store.calls.clear();
		start();
		assertThat(this.store.calls).filteredOn((call) -> !call.matches("(get|list) .*"))
			.allMatch((call) -> call.matches("\\w+ session(-heir)?"));
		assertThat(this.events).extracting(AuthEvent::type).containsExactly(AuthEvent.IMPERSONATION_STARTED);
		assertThat(own.fetch("/auth/account").json().path("sessions")).hasSize(1);
	}

	@Test
	void requestsMakeNoStoreCallBetweenRechecks() {
		start();
		who(this.ada);
		this.store.calls.clear();
		assertThat(who(this.ada)).isEqualTo(this.customer);
		assertThat(this.store.calls).isEmpty();
	}

	@Test
	void stopReturnsToTheSameSessionAndThePageOfTheStart() {
		JsonNode before = this.ada.fetch("/who").json();
		this.ada.request("POST", "/support/start")
			.header("Referer", this.app.url("/orders?page=2"))
			.form("email", this.customer, "reason", SupportDesk.REASON)
			.send();
		Visitor secondClick = this.ada.copy();
		assertThat(this.ada.get(STOP).submit().location()).isEqualTo(this.app.url("/orders?page=2"));
		for (Visitor again : List.of(secondClick, this.ada)) {
			assertThat(again.post(STOP).location()).isEqualTo(this.app.url("/orders?page=2"));
			assertThat(again.fetch("/who").json()).isEqualTo(before);
		}
		assertThat(this.events).extracting(AuthEvent::type)
			.containsExactly(AuthEvent.IMPERSONATION_STARTED, AuthEvent.IMPERSONATION_ENDED);
		assertThat(this.events).extracting(AuthEvent::subject, AuthEvent::actor, AuthEvent::reason)
			.containsOnly(tuple(Optional.of("id-" + this.customer), Optional.of("id-" + this.staff),
					Optional.of(SupportDesk.REASON)));
	}

	@Test
	void stopImpersonatingTakesEffectInTheSameRequestAndRevokesTheToken() {
		start();
		Visitor copy = this.ada.copy();
		assertThat(this.ada.post("/support/stop").body()).isEqualTo("id-" + this.staff);
		assertThat(who(copy)).isEqualTo("nobody");
		assertThat(this.ada.post("/support/stop").body()).isEqualTo("id-" + this.staff);
	}

	@Test
	void anotherSiteCannotStopIt() {
		start();
		assertThat(this.ada.request("POST", STOP).from("https://other.example").send().error()).isEqualTo("cross_site");
		assertThat(who(this.ada)).isEqualTo(this.customer);
	}

	@Test
	void copyOfTheSessionCookieNeverBecomesTheActorsSession() {
		start();
		Visitor alone = withCookie(this.ada.cookies().get("auth-token"));
		Visitor colleague = signedIn("colleague@example.com");
		impersonate(colleague, this.customer);
		colleague.cookies().putAll(alone.cookies());
		Visitor actorCookieOnly = this.ada.copy();
		actorCookieOnly.cookies().remove("auth-token");
		for (Visitor other : List.of(alone, colleague, actorCookieOnly)) {
			other.post(STOP);
			assertThat(who(other)).isEqualTo("nobody");
		}
		this.ada.post(STOP);
		assertThat(who(this.ada)).isEqualTo(this.staff);
	}

	@Test
	void endsAfterAnHourAndTheSignInPageOffersTheWayBack() {
		start();
		advance(Duration.ofHours(1).minusSeconds(1));
		Answer last = this.ada.get("/public/page");
		assertThat(last.body()).isEqualTo(this.customer);
		assertThat(last.setCookies()).isEmpty();
		advance(Duration.ofSeconds(1));
		assertThat(this.ada.post("/orders").status()).as("The customer's form is not posted as the actor")
			.isEqualTo(401);
		Answer page = this.ada.open("/orders");
		assertThat(page.error()).isEqualTo("impersonation_ended");
		page.submit();
		assertThat(who(this.ada)).isEqualTo(this.staff);
	}

	@Test
	void neverOutlastsTheActorsSession() {
		this.shop.handler = (signIn) -> SignInResult.session(User.of(this.staff)).ttl(Duration.ofMinutes(5));
		this.ada = signedIn(this.staff);
		start();
		assertThat(sessions().list("id-" + this.customer).get(0).expiresAt())
			.isEqualTo(this.app.clock().instant().plusSeconds(300));
		advance(Duration.ofMinutes(5));
		assertThat(this.ada.open("/orders").status()).as("The ordinary sign-in page").isEqualTo(200);
	}

	Stream<Named<Runnable>> endings() {
		Accounts accounts = this.app.bean(Accounts.class);
		return Stream.of(Named.of("sign-out", () -> this.ada.post("/auth/logout")),
				Named.of("actor's session revoked",
						() -> sessions().revoke(sessions().list("id-" + this.staff).get(0).id())),
				Named.of("actor signed out everywhere", () -> sessions().revokeAllDevices("id-" + this.staff)),
				Named.of("actor's password reset",
						() -> this.app.bean(SessionRevoker.class)
							.revokeByOriginalSubject("id-" + this.staff, SessionRevokedEvent.Reason.PASSWORD_CHANGED)),
				Named.of("actor blocked", () -> accounts.block("id-" + this.staff, "left")),
				Named.of("actor deleted", () -> accounts.delete("id-" + this.staff)),
				Named.of("customer blocked", () -> accounts.block("id-" + this.customer, "fraud")),
				Named.of("customer deleted", () -> accounts.delete("id-" + this.customer)));
	}

	@ParameterizedTest
	@MethodSource("endings")
	void endsAtOnceWithOneEvent(Runnable ending) {
		start();
		Visitor copy = this.ada.copy();
		assertThat(who(copy)).isEqualTo(this.customer);
		ending.run();
		assertThat(events(AuthEvent.IMPERSONATION_ENDED)).hasSize(1);
		assertThat(who(copy)).isEqualTo("nobody");
		copy.post(STOP);
		assertThat(events(AuthEvent.IMPERSONATION_ENDED)).hasSize(1);
	}

	@Test
	void signOutEndsTheActorsSessionTooAndIsTheirEvent() {
		Visitor before = this.ada.copy();
		start();
		this.ada.get("/auth/logout").submit();
		assertThat(who(before)).isEqualTo("nobody");
		assertThat(this.ada.cookies()).doesNotContainKeys("auth-token", "auth-actor");
		assertThat(this.events).filteredOn((event) -> event.subject().equals(Optional.of("id-" + this.customer)))
			.allMatch((event) -> event.type().startsWith("impersonation_"));
	}

	@Test
	void endsWithinRecheckWhenOnlyTheActorsRowIsDeletedElsewhere() {
		start();
		who(this.ada);
		String id = sessions().list("id-" + this.staff).get(0).id();
		this.app.bean(AuthStore.class)
			.take(new StoreKey("session", id.substring(0, SessionIds.OWNER_LENGTH),
					id.substring(SessionIds.OWNER_LENGTH)));
		advance(RECHECK);
		assertThat(who(this.ada)).isEqualTo("nobody");
		assertThat(events(AuthEvent.IMPERSONATION_ENDED)).hasSize(1);
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void endsWhenTheActorsRenewalWouldBeRefusedOrChangeTheirRoles(boolean refused) {
		start();
		this.shop.refresher = (session) -> refused ? RefreshResult.end()
				: RefreshResult.replace(new User(session.subject(), this.staff, List.of("FORMER")));
		advance(Duration.ofMinutes(20));
		assertThat(who(this.ada)).isEqualTo("nobody");
		this.ada.post(STOP);
		assertThat(who(this.ada)).isEqualTo(refused ? "nobody" : this.staff);
	}

	@Test
	void doubleClickStartsOneAndAnotherTabReplacesIt() {
		Visitor secondClick = this.ada.copy();
		Visitor otherTab = this.ada.copy();
		start();
		impersonate(secondClick, this.customer);
		assertThat(List.of(who(this.ada), who(secondClick))).containsOnly(this.customer);
		assertThat(events(AuthEvent.IMPERSONATION_STARTED)).hasSize(1);
		impersonate(otherTab, "other@example.com");
		assertThat(List.of(who(this.ada), who(otherTab))).containsExactly("nobody", "other@example.com");
	}

	@Test
	void simultaneousClicksLeaveOneThatBothUse() {
		Visitor faster = this.ada.copy();
		this.store.before("putIfAbsent session", () -> impersonate(faster, this.customer));
		start();
		assertThat(List.of(who(this.ada), who(faster))).containsOnly(this.customer);
		assertThat(sessions().list("id-" + this.customer)).hasSize(1);
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void blockWhileItStartsLeavesNone(boolean ofActor) {
		this.store.before("putIfAbsent session", () -> CompletableFuture
			.runAsync(
					() -> this.app.bean(Accounts.class).block("id-" + (ofActor ? this.staff : this.customer), "fraud"))
			.join());
		assertThat(impersonate(this.ada, this.customer).status()).isEqualTo(403);
		assertThat(sessions().list("id-" + this.customer)).isEmpty();
		assertThat(events(AuthEvent.IMPERSONATION_ENDED)).extracting(AuthEvent::detail)
			.containsExactly(Optional.of("aborted"));
	}

	@Test
	void doesNotStartUnlessItsEventIsStored() {
		this.auditIsDown = true;
		assertThat(impersonate(this.ada, this.customer).status()).isEqualTo(503);
		assertThat(who(this.ada)).isEqualTo(this.staff);
		assertThat(sessions().list("id-" + this.customer)).isEmpty();
	}

	@Test
	void onlyAUsersOwnBrowserSessionCanStartOne() {
		String key = sessions().create(new ApiKey("id-" + this.staff, "script"));
		for (String token : List.of(key, this.ada.cookies().get("auth-token"))) {
			assertThat(this.app.visitor()
				.request("POST", "/support/start")
				.bearer(token)
				.form("email", this.customer, "reason", "x")
				.send()
				.status()).isEqualTo(403);
		}
		assertThat(impersonate(withCookie(key), this.customer).status()).isEqualTo(403);
		assertThat(this.app.visitor().post("/public/start", "email", this.customer, "reason", "x").status())
			.isEqualTo(401);
		this.ada.post("/support/replace", "email", "other@example.com");
		assertThat(impersonate(this.ada, this.customer).status()).isEqualTo(403);
		this.shop.handler = (signIn) -> SignInResult.session(new Onboarding(this.staff));
		assertThat(signedIn(this.staff).post("/welcome/start", "email", this.customer, "reason", "x").status())
			.isEqualTo(403);
		assertThat(events(AuthEvent.IMPERSONATION_STARTED)).isEmpty();
	}

	@Test
	void badReasonOneselfABlockedUserAndAGetAreRefused() {
		for (String reason : List.of("", " \t", "x".repeat(501))) {
			assertThat(this.ada.post("/support/start", "email", this.customer, "reason", reason).status())
				.isEqualTo(400);
		}
		assertThat(impersonate(this.ada, this.staff).status()).isEqualTo(403);
		assertThat(this.ada.get("/support/start?reason=x&email=" + this.customer).status()).isEqualTo(500);
		this.app.bean(Accounts.class).block("id-" + this.customer, "fraud");
		assertThat(impersonate(this.ada, this.customer).status()).isEqualTo(403);
		assertThat(events(AuthEvent.IMPERSONATION_STARTED)).isEmpty();
		assertThat(this.ada.post("/support/start", "email", "other@example.com", "reason", "x".repeat(500)).status())
			.isEqualTo(200);
	}

	@Test
	void httpSessionCarriesNothingInEitherDirection() {
		this.ada.get("/note?text=staff");
		start();
		assertThat(this.ada.get("/note?text=customer").body()).isEqualTo("null");
		assertThat(this.ada.get("/note?text=customer").body()).isEqualTo("customer");
		this.ada.post(STOP);
		assertThat(this.ada.get("/note?text=staff").body()).isEqualTo("null");
	}

}
