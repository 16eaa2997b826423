package dev.authstarter.issuer;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.User;
import dev.authstarter.session.AuthSession;
import dev.authstarter.session.Session;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.Sessions;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** A browser is one device, however many applications it has signed in to. */
class DeviceSignOutTests extends AbstractSsoTests {

	private String user;

	private Visitor phone;

	@Override
	protected TestApp.Builder configure() {
		return issuer(Listing.class, SsoUserSwitchTests.Switching.class).properties("auth.second-factor.mode=optional",
				"auth.second-factor.remember-browser=30d", "auth.issuer.clients.partner.consent=true",
				"auth.issuer.clients.partner.redirect-uris=" + CALLBACK);
	}

	@BeforeEach
	void createUser() {
		this.user = "u" + UUID.randomUUID();
		this.phone = this.app.visitor();
	}

	private String subject() {
		return "id-" + this.user + "@example.com";
	}

	private Answer signInHere(Visitor browser) {
		return browser.get("/auth/instant/authorize?user=" + this.user);
	}

	private JsonNode openBlog(Visitor browser) {
		return signIn(browser, this.second, "user", this.user);
	}

	private String sessionId(Visitor browser) {
		return sessions().verify(browser.cookies().get("auth-token")).orElseThrow().id();
	}

	private AccountScript account(Visitor browser) {
		return new AccountScript(browser, this.app.clock());
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void accountPageListsABrowserOnceAndEndsItWhole(boolean byClientsSession) {
		JsonNode atBlog = openBlog(this.phone);
		signInHere(this.phone);
		signInHere(this.ada);
		JsonNode own = openBlog(this.ada);
		assertThat(account(this.ada).read().get("sessions")).hasSize(2);
		account(this.ada).act("sign-out", "id",
				byClientsSession ? idClaims(atBlog).get("sid").asString() : sessionId(this.phone));
		assertThat(isLive(atBlog)).isFalse();
		assertThat(this.phone.get("/").body()).isEqualTo("nobody");
		assertThat(silently(this.phone)).isEqualTo("login_required");
		assertThat(isLive(own)).isTrue();
		assertThat(account(this.ada).read().get("sessions")).hasSize(1);
	}

	@Test
	void signingOutOtherDevicesSparesThisBrowsersClients() {
		JsonNode atBlog = openBlog(this.phone);
		signInHere(this.ada);
		JsonNode own = openBlog(this.ada);
		account(this.ada).act("sign-out-others");
		assertThat(isLive(atBlog)).isFalse();
		assertThat(isLive(own)).isTrue();
	}

	@Test
	void sessionsOfOneBrowserShareADeviceIdThatOnlyTheirSubjectCanRevoke() {
		signInHere(this.phone);
		JsonNode atBlog = openBlog(this.phone);
		signInHere(this.ada);
		String key = sessions().create(User.of(this.user + "@example.com"));
		Map<Optional<String>, List<SessionInfo>> devices = sessions().list(subject())
			.stream()
			.collect(Collectors.groupingBy(SessionInfo::deviceId));
		assertThat(devices).hasSize(3);
		assertThat(devices.get(Optional.empty())).as("the API key").hasSize(1);
		String device = deviceOf(sessionId(this.phone));
		assertThat(devices.get(Optional.of(device))).hasSize(2);
		assertThat(sessions().revokeDevice("id-somebody-else", device)).isFalse();
		assertThat(isLive(atBlog)).isTrue();
		assertThat(sessions().revokeDevice(subject(), device)).isTrue();
		assertThat(isLive(atBlog)).isFalse();
		assertThat(sessions().list(subject())).hasSize(2);
		assertThat(sessions().verify(key)).isPresent();
		assertThat(sessions().revokeDevice(subject(), device)).isFalse();
	}

	@ParameterizedTest
	@ValueSource(strings = { "sign-out", "sign-out-others" })
	void deviceEndsWithTheSessionsThatItHasUnderOtherSubjects(String action) {
		signInHere(this.phone);
		signInHere(this.ada);
		this.shop.handler = (signIn) -> SignInResult.session(User.of("only-at-blog"));
		JsonNode atBlog = tokens(this.second, ask(this.phone, this.second));
		account(this.ada).act(action, "id", sessionId(this.phone));
		assertThat(isLive(atBlog)).isFalse();
	}

	@Test
	void customerCannotSignStaffOutOfTheirOwnSessions() {
		JsonNode staffs = signIn(this.phone, this.second, "user", "staff");
		this.phone.get("/auth/instant/authorize?user=staff");
		this.phone.post("/public/as", "email", this.user + "@example.com");
		assertThat(sessions().revokeDevice(subject(), deviceOf(sessionId(this.phone)))).isTrue();
		assertThat(this.phone.get("/").body()).isEqualTo("nobody");
		assertThat(isLive(staffs)).isTrue();
	}

	@Test
	void deviceThatIsSignedOutCannotFinishASignInThatWaitsThere() {
		signInHere(this.phone);
		Answer consent = ask(this.phone, new OAuthApp(this.app, "partner", CALLBACK, ""), "prompt", "login", "user",
				this.user)
			.click("[data-provider=instant]")
			.follow();
		signInHere(this.ada);
		advance(Duration.ofMinutes(1));
		account(this.ada).act("sign-out", "id", sessionId(this.phone));
		assertThat(outcome(consent.submit("action", "allow"))).isEqualTo("access_denied");
		assertThat(silently(this.phone)).isEqualTo("login_required");
		assertThat(isLive(openBlog(this.phone))).as("a new sign-in").isTrue();
	}

	@Test
	void signingOutEverywhereReachesABrowserWhoseSessionHasLapsedAndLeavesApiKeys() {
		signInHere(this.phone);
		advance(Duration.ofDays(8));
		String key = sessions().create(User.of(this.user + "@example.com"));
		assertThat(sessions().list(subject())).hasSize(1);
		JsonNode atBlog = openBlog(this.ada);
		sessions().revokeAllDevices(subject());
		assertThat(silently(this.phone)).isEqualTo("login_required");
		assertThat(isLive(atBlog)).isFalse();
		assertThat(sessions().verify(key)).isPresent();
	}

	private String deviceOf(String sessionId) {
		return sessions().list(subject())
			.stream()
			.filter((session) -> session.id().equals(sessionId))
			.findFirst()
			.flatMap(SessionInfo::deviceId)
			.orElseThrow();
	}

	private void rememberPhone() {
		signInHere(this.ada);
		AccountScript.Phone factor = account(this.ada).addApp();
		signInHere(this.phone);
		this.phone.post(AccountScript.FACTOR, "action", "verify", "code", factor.code(), "remember", "true");
	}

	@ParameterizedTest
	@ValueSource(strings = { "account page", "revoke", "revokeDevice", "revokeAllDevices", "every session in turn" })
	void deviceThatIsSignedOutFromElsewhereIsAskedForTheFactorAgain(String way) {
		rememberPhone();
		String id = sessionId(this.phone);
		switch (way) {
			case "account page" -> account(this.ada).act("sign-out", "id", id);
			case "revoke" -> sessions().revoke(id);
			case "revokeDevice" -> sessions().revokeDevice(subject(), deviceOf(id));
			case "revokeAllDevices" -> sessions().revokeAllDevices(subject());
			default -> {
				this.phone.post("/auth/logout");
				sessions().list(subject()).forEach((session) -> sessions().revoke(session.id()));
			}
		}
		assertThat(signInHere(this.phone).location()).contains(AccountScript.FACTOR);
	}

	@Test
	void ordinarySignOutAndARevokedApiKeyLeaveTheBrowserRemembered() {
		rememberPhone();
		this.phone.post("/auth/logout");
		sessions().revoke(sessions().verify(sessions().create(User.of(this.user + "@example.com"))).orElseThrow().id());
		assertThat(signInHere(this.phone).location()).doesNotContain(AccountScript.FACTOR);
	}

	@Test
	void sessionsAreWrittenAsJsonWithTheirFieldsAndNoSecret() {
		signInHere(this.ada);
		JsonNode listed = this.ada.fetch("/api/sessions").json().get(0);
		assertThat(listed.propertyNames()).containsExactlyInAnyOrder("id", "type", "subject", "properties", "createdAt",
				"renewedAt", "expiresAt", "provider", "clientId", "userAgent", "deviceId");
		assertThat(listed.get("id").asString()).isEqualTo(sessionId(this.ada));
		assertThat(listed.get("provider").asString()).isEqualTo("instant");
		assertThat(listed.get("clientId").isNull()).isTrue();
		assertThat(listed.at("/properties/id").asString()).isEqualTo(subject());
		assertThat(Instant.parse(listed.get("createdAt").asString()).getEpochSecond())
			.isEqualTo(this.app.clock().instant().getEpochSecond());
	}

	@Test
	void currentSessionIsWrittenAsJsonWithItsSignIn() {
		this.shop.signIn(this.ada, this.user + "@example.com");
		JsonNode session = this.ada.fetch("/api/session").json();
		assertThat(session.propertyNames()).contains("id", "type", "subject", "properties", "expiresAt", "authTime");
		assertThat(session.get("amr")).hasToString("[\"email\"]");
	}

	@Test
	void identityIsWrittenAsJsonWithoutItsTokens() {
		this.shop.handler = (signIn) -> SignInResult.respond(ResponseEntity.noContent().build());
		signInHere(this.ada);
		JsonNode identity = this.ada.fetch("/public/identity").json();
		assertThat(identity.path("email").asString()).isEqualTo(this.user + "@example.com");
		assertThat(identity.has("tokens")).isFalse();
	}

	@RestController
	record Listing(Sessions sessions, Shop shop) {

		@GetMapping("/api/sessions")
		List<SessionInfo> list(@AuthSession User user) {
			return this.sessions.list(user.id());
		}

		@GetMapping("/api/session")
		Session<User> current(@AuthSession Session<User> session) {
			return session;
		}

		@GetMapping("/public/identity")
		Identity identity() {
			return this.shop.lastSignIn().identity();
		}

	}

}
