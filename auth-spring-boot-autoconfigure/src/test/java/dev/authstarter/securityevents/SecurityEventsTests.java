package dev.authstarter.securityevents;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

import dev.authstarter.account.Accounts;
import dev.authstarter.fixtures.ExistingApp;
import dev.authstarter.fixtures.InstantProvider;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.RecordingMessageSender;
import dev.authstarter.fixtures.ScriptedProvider;
import dev.authstarter.fixtures.UserTable;
import dev.authstarter.message.MessageSender;
import dev.authstarter.provider.springsecurity.SpringSecurityUsers;
import dev.authstarter.session.SessionContext;
import dev.authstarter.session.Sessions;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInCompletionHandler;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.SignInPolicy;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Race;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import org.springframework.security.authentication.event.AbstractAuthenticationEvent;
import org.springframework.security.authentication.event.AuthenticationSuccessEvent;
import org.springframework.security.authentication.event.InteractiveAuthenticationSuccessEvent;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.authentication.WebAuthenticationDetails;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

import static dev.authstarter.fixtures.ExistingApp.signIn;
import static dev.authstarter.securityevents.RecordedEvents.successOf;
import static org.assertj.core.api.Assertions.assertThat;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SecurityEventsTests {

	private static final String CALLBACK = "http://localhost:3000/cb";

	private final UserTable table = new UserTable();

	private final RecordedEvents events = new RecordedEvents();

	private final RecordingMessageSender sender = new RecordingMessageSender();

	private final ScriptedProvider custom = new ScriptedProvider("custom");

	private final Rules rules = new Rules();

	private volatile int queriesAtCompletion;

	private final TestApp app = ExistingApp.app(Routes.class)
		.bean(UserTable.class, this.table)
		.bean(RecordedEvents.class, this.events)
		.bean(MessageSender.class, this.sender)
		.bean(Provider.class, this.custom)
		.bean(Provider.class, new InstantProvider())
		.bean(SignInPolicy.class, this.rules)
		.bean(SignInCompletionHandler.class, (signIn, session) -> {
			this.rules.refuseAt("completion");
			this.queriesAtCompletion = this.table.queries.get();
		})
		.properties("auth.providers.passkey=", "auth.providers.code=", "auth.providers.link=",
				"auth.providers.password=", "auth.second-factor.mode=optional", "auth.issuer.enabled=true",
				"auth.issuer.single-sign-on=true", "auth.issuer.clients.shop.redirect-uris=" + CALLBACK,
				"auth.keys.algorithm=ES256", "auth.second-factor.remember-browser=30d",
				"auth.limits.failures-per-account=3")
		.start();

	private final OAuthApp shop = new OAuthApp(this.app, "shop", CALLBACK, "");

	@BeforeEach
	void reset() {
		this.table.put("ada", "ROLE_USER").down = false;
		this.rules.refusingAt = "";
		this.events.action = RecordedEvents.NOTHING;
		this.app.bean(Accounts.class).delete("login:ada");
		this.app.clock().advance(Duration.ofDays(2));
		this.events.take();
	}

	@AfterAll
	void stop() {
		this.app.close();
	}

	/** A browser in which the password has been entered. Earlier events are dropped. */
	private Visitor ada() {
		Visitor visitor = ExistingApp.signedIn(this.app, "ada");
		this.events.take();
		return visitor;
	}

	private AccountScript account(Visitor visitor) {
		return new AccountScript(visitor, this.app.clock());
	}

	private static Answer enterCode(Visitor visitor, String code) {
		return AccountScript.call(visitor, AccountScript.FACTOR, "verify", "code", code);
	}

	private JsonNode tokensBySingleSignOn(Visitor visitor) {
		Answer back = visitor.get(this.shop.authorizeUrl("provider", "", "scope", "openid", "prompt", "none"));
		return this.shop.exchange(Answer.query(back.location()).get("code")).json();
	}

	@Test
	void successHasTheUsersNameRolesPrincipalAndAddress() {
		List<Object> seen = new ArrayList<>();
		this.events.action = (event) -> seen.add((event instanceof InteractiveAuthenticationSuccessEvent)
				? SecurityContextHolder.getContext().getAuthentication() : event.getAuthentication().getPrincipal());
		ExistingApp.signedIn(this.app, "ada");
		Authentication authentication = this.events.all.get(0).getAuthentication();
		assertThat(this.events.take()).containsExactly(successOf("ada"));
		assertThat(authentication.getAuthorities()).map(GrantedAuthority::getAuthority).contains("ROLE_USER");
		assertThat(authentication.getDetails()).isEqualTo(new WebAuthenticationDetails("127.0.0.1", null));
		assertThat(seen.get(0)).isInstanceOfSatisfying(UserTable.Member.class,
				(member) -> assertThat(member.getPassword()).isNull());
		assertThat(seen.get(1)).isSameAs(authentication);
	}

	@Test
	void eventsDoNotQueryTheUserStoreUnlessAListenerAsksForThePrincipal() {
		Visitor visitor = ada();
		visitor.post("/auth/logout");
		assertThat(this.events.take()).containsExactly("LogoutSuccess ada");
		assertThat(this.table.queries).hasValue(this.queriesAtCompletion);
	}

	@Test
	void listenerThatRunsLaterOnAnotherThreadCanStillLoadThePrincipal() {
		List<AbstractAuthenticationEvent> queued = new CopyOnWriteArrayList<>();
		this.events.action = queued::add;
		ada().post("/auth/logout");
		assertThat(queued).hasSize(3)
			.allSatisfy((event) -> assertThat(event.getAuthentication().getPrincipal())
				.isInstanceOf(UserTable.Member.class));
	}

	@Test
	void successWaitsForMfaAndAWrongCodeNamesTheSameUser() {
		AccountScript.Phone phone = account(ada()).addApp();
		Visitor visitor = ExistingApp.signedIn(this.app, "ada");
		assertThat(this.events.take()).isEmpty();
		enterCode(visitor, phone.app().code(9));
		assertThat(this.events.take()).containsExactly("BadCredentials ada");
		enterCode(visitor, phone.code());
		assertThat(this.events.take()).containsExactly(successOf("ada"));
	}

	@Test
	void userWhomAListenerLocksBetweenCodesIsReportedAsDisabled() {
		AccountScript.Phone phone = account(ada()).addApp();
		Visitor visitor = ada();
		this.events.action = (event) -> this.table.lock((String) event.getAuthentication().getPrincipal());
		enterCode(visitor, phone.app().code(9));
		assertThat(enterCode(visitor, phone.code()).status()).isEqualTo(403);
		assertThat(this.events.take()).containsExactly("BadCredentials ada", "Disabled ada");
	}

	@Test
	void stepUpReportsAWrongCodeButIsNoSecondSignIn() {
		AccountScript.Phone phone = account(ada()).addApp();
		Visitor remembered = ada();
		AccountScript.call(remembered, AccountScript.FACTOR, "verify", "code", phone.code(), "remember", "true");
		remembered.post("/auth/logout");
		signIn(remembered, "ada", "ada-password");
		this.app.clock().advance(Duration.ofMinutes(1));
		this.events.take();
		remembered.open(AccountScript.FACTOR + "?redirect_to=/who")
			.submit("code", phone.app().code(9))
			.follow()
			.submit("code", phone.code());
		assertThat(remembered.fetch("/who").json().get("amr").toString()).contains("mfa");
		assertThat(this.events.take()).containsExactly("BadCredentials ada");
	}

	@Test
	void renewalReplaceSingleSignOnRefreshAndMachinesAreNoSignIn() {
		Visitor visitor = ada();
		this.app.clock().advance(Duration.ofHours(2));
		assertThat(visitor.fetch("/who").setCookies()).isNotEmpty();
		assertThat(visitor.post("/replace").status()).isEqualTo(200);
		assertThat(this.shop.refresh(OAuthApp.refreshToken(tokensBySingleSignOn(visitor))).status()).isEqualTo(200);
		this.app.bean(Sessions.class)
			.create(this.app.bean(SpringSecurityUsers.class).findSession("login", "ada").orElseThrow());
		assertThat(new OAuthApp(this.app, "robot", "", "robot-secret")
			.post("/auth/token", "grant_type", "client_credentials", "provider", "instant")
			.status()).isEqualTo(200);
		assertThat(this.events.take()).isEmpty();
	}

	@Test
	void signInForAClientIsASuccess() {
		this.shop.signIn();
		assertThat(this.events.take()).containsExactly(successOf("instant:ada"));
	}

	@Test
	void failureHasTheTypedNameAndTheRealCauseButNoPassword() {
		signIn(this.app.visitor(), "nobody", "wrong-password");
		Authentication attempt = this.events.all.get(0).getAuthentication();
		assertThat(attempt.getPrincipal()).isEqualTo("nobody");
		assertThat(attempt.getCredentials()).isNull();
		assertThat(attempt.getDetails()).isEqualTo(new WebAuthenticationDetails("127.0.0.1", null));
		this.table.disable("ada");
		signIn(this.app.visitor(), "ada", "ada-password");
		this.table.lock("ada");
		signIn(this.app.visitor(), "ada", "ada-password");
		this.table.down = true;
		signIn(this.app.visitor(), "ada", "ada-password");
		assertThat(this.events.take()).containsExactly("BadCredentials nobody", "Disabled ada", "Locked ada",
				"ServiceException ada");
	}

	@Test
	void wrongPasswordOrCodeNamesTheAddress() {
		this.app.visitor().post("/auth/password/authorize", "email", "Bob@example.com", "password", "wrong").follow();
		Answer form = this.app.visitor().post("/auth/code/authorize", "email", "bob@example.com").follow();
		form.submit("code", "wrong").follow().submit("code", this.sender.last().secret());
		assertThat(this.events.take()).containsExactly("BadCredentials bob@example.com",
				"BadCredentials bob@example.com", "Success code:bob@example.com",
				"InteractiveSuccess code:bob@example.com");
	}

	@Test
	void passkeyFailsOnlyForItsSignatureOrItsUser() {
		SoftPasskey passkey = account(ada()).addPasskey();
		SoftPasskey other = new SoftPasskey(passkey.origin);
		other.id = passkey.id;
		other.userHandle = passkey.userHandle;
		AccountScript.present(this.app.visitor(), AccountScript.PASSKEY, other);
		Visitor slow = this.app.visitor();
		String late = passkey.get(AccountScript.call(slow, AccountScript.PASSKEY, "options").json());
		this.app.clock().advance(Duration.ofHours(2));
		assertThat(AccountScript.call(slow, AccountScript.PASSKEY, "verify", "credential", late).error())
			.isEqualTo("invalid_passkey");
		AccountScript.present(this.app.visitor(), AccountScript.PASSKEY, passkey);
		this.table.disable("ada");
		AccountScript.present(this.app.visitor(), AccountScript.PASSKEY, passkey);
		assertThat(this.events.take()).containsExactly("BadCredentials ada", "Success ada", "InteractiveSuccess ada",
				"Disabled ada");
	}

	@Test
	void customProvidersGuessIsAFailureUnlessRefundedAndItsNameIsBounded() {
		this.custom.script = (flow) -> {
			flow.rateLimiter().guess("bob").refund();
			return Outcome.page("login").error("expired_pin");
		};
		this.app.visitor().fetch("/auth/custom/authorize");
		this.custom.script = (flow) -> {
			flow.rateLimiter().guess("a\r\n" + "b".repeat(1000));
			throw new SignInException("wrong_pin", "The PIN is wrong");
		};
		this.app.visitor().get("/auth/custom/authorize");
		assertThat(this.events.take()).containsExactly("BadCredentials a??" + "b".repeat(253));
	}

	@Test
	void guessThatSucceededIsNoBadCredentialEvenIfNotRefunded() {
		this.custom.script = (flow) -> {
			flow.rateLimiter().guess("ada");
			return ScriptedProvider.FINISH.apply(flow);
		};
		this.rules.refusingAt = "completion";
		assertThat(this.app.visitor().open("/auth/custom/authorize").error()).isEqualTo("banned");
		assertThat(this.events.take()).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(strings = { "check", "admit" })
	void policyThatRefusesIsReportedAsDisabled(String stage) {
		this.rules.refusingAt = stage;
		ExistingApp.signedIn(this.app, "ada");
		assertThat(this.events.take()).containsExactly("Disabled ada");
	}

	@Test
	void errorsThatCheckedNoCredentialAreNoFailures() {
		Visitor visitor = this.app.visitor();
		Stream.of(1, 2, 3).forEach((attempt) -> signIn(visitor, "eve", "wrong"));
		assertThat(this.events.take()).hasSize(3);
		Answer limited = signIn(visitor, "eve", "wrong").follow();
		Answer forged = visitor.request("POST", ExistingApp.SIGN_IN)
			.from("https://other.example")
			.form("username", "ada", "password", "wrong")
			.send()
			.follow();
		Answer form = visitor.post("/auth/code/authorize", "email", "bob@example.com").follow();
		this.app.clock().advance(Duration.ofMinutes(31));
		assertThat(Stream
			.of(limited, forged, form.submit("code", "123456").follow(), visitor.open("/auth/link/callback?token=used"),
					visitor.open("/auth/instant/authorize?fail=access_denied"))
			.map(Answer::error))
			.containsExactly("too_many_requests", "cross_site", "flow_expired", "invalid_link", "access_denied");
		assertThat(this.events.take()).isEmpty();
	}

	@Test
	void guessThatASecondRateLimitStopsIsNoFailure() {
		this.custom.script = (flow) -> {
			flow.rateLimiter().guess("ada");
			throw new SignInException("too_many_requests", "The directory has a limit of its own");
		};
		assertThat(this.app.visitor().open("/auth/custom/authorize").status()).isEqualTo(429);
		assertThat(this.events.take()).isEmpty();
	}

	@Test
	void doubleClickIsOneSuccess() {
		Answer form = this.app.visitor().post("/auth/code/authorize", "email", "bob@example.com").follow();
		Race.run(6, (click) -> new Answer(form.visitor().copy(), form.url(), form.response()).submit("code",
				this.sender.last().secret()));
		assertThat(this.events.take()).containsExactly(successOf("code:bob@example.com"));
	}

	/** The duplicate finds its code spent, and starts again when it sees the original. */
	@Test
	void requestThatIsRestartedForADuplicateForgetsItsGuess() {
		Visitor visitor = this.app.visitor();
		this.custom.script = ScriptedProvider.SHOW_ID;
		String url = "/auth/custom/authorize?flow=" + visitor.get("/auth/custom/authorize").body();
		Visitor original = visitor.copy();
		// Its flow moves on, so its response is not replayed to the duplicate.
		original.get(url);
		this.custom.script = (flow) -> {
			flow.rateLimiter().guess("ada");
			this.custom.script = (again) -> {
				again.preventDuplicateSubmit();
				throw new SignInException("flow_expired", "The code has been used");
			};
			original.post(url);
			throw new SignInException("invalid_code", "The code is wrong");
		};
		assertThat(visitor.post(url).follow().error()).isEqualTo("flow_expired");
		assertThat(this.events.take()).isEmpty();
	}

	@Test
	void listenerThatThrowsOrFindsTheUserStoreDownChangesNothing() {
		this.events.action = (event) -> {
			if (!(event instanceof AuthenticationSuccessEvent)) {
				throw new IllegalStateException("The listener is broken");
			}
			this.table.down = true;
			event.getAuthentication().getPrincipal();
		};
		assertThat(signIn(this.app.visitor(), "ada", "wrong").follow().error()).isEqualTo("invalid_password");
		Visitor visitor = ExistingApp.signedIn(this.app, "ada");
		assertThat(visitor.fetch("/who").status()).isEqualTo(200);
		assertThat(visitor.post("/auth/logout").status()).isEqualTo(303);
		assertThat(this.events.take()).containsExactly("BadCredentials ada", "Success ada", "InteractiveSuccess ada",
				"LogoutSuccess ada");
	}

	@ParameterizedTest
	@ValueSource(strings = { "/auth/logout", "/sign-out", "/auth/account", "/auth/end-session" })
	void signOutIsOneEventHoweverManySessionsItEnds(String route) {
		Visitor visitor = ada();
		tokensBySingleSignOn(visitor);
		String id = account(visitor).read().at("/sessions/0/id").asString();
		Visitor replay = visitor.copy();
		visitor.post(route, "action", "sign-out", "id", id);
		replay.post(route, "action", "sign-out", "id", id);
		assertThat(visitor.fetch("/who").status()).isEqualTo(401);
		assertThat(this.events.take()).containsExactly("LogoutSuccess ada");
	}

	@Test
	void endSessionReportsAUserWhoHasOnlyAClientsSession() {
		String hint = this.shop.signIn("scope", "openid").get("id_token").asString();
		this.events.take();
		this.app.visitor().open("/auth/end-session?id_token_hint=" + hint);
		assertThat(this.events.take()).containsExactly("LogoutSuccess instant:ada");
	}

	@Test
	void bearerTokenSignsOutButRevokingAnotherDeviceDoesNot() {
		String id = account(ada()).read().at("/sessions/0/id").asString();
		assertThat(account(ada()).act("sign-out", "id", id).status()).isEqualTo(200);
		assertThat(this.events.take()).isEmpty();
		String token = this.app.bean(Sessions.class)
			.create(this.app.bean(SpringSecurityUsers.class).findSession("login", "ada").orElseThrow());
		this.app.visitor().request("POST", "/auth/logout").bearer(token).send();
		assertThat(this.events.take()).containsExactly("LogoutSuccess ada");
	}

	@RestController
	record Routes(SessionContext session) {

		@PostMapping("/sign-out")
		void signOut() {
			this.session.signOut();
			this.session.signOut();
		}

		@PostMapping("/replace")
		void replace() {
			this.session.replace(this.session.require(Object.class));
		}

	}

	static final class Rules implements SignInPolicy {

		volatile String refusingAt = "";

		@Override
		public void check(SignIn signIn) {
			refuseAt("check");
		}

		@Override
		public void admit(String subject) {
			refuseAt("admit");
		}

		void refuseAt(String stage) {
			if (this.refusingAt.equals(stage)) {
				throw new SignInException("banned", "The user is banned");
			}
		}

	}

}
