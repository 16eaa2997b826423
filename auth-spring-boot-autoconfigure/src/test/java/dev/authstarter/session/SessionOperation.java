package dev.authstarter.session;

import java.time.Duration;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.RedirectingProvider;
import dev.authstarter.fixtures.User;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.CompanyServer;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.Visitor;
import tools.jackson.databind.JsonNode;

import org.springframework.security.crypto.password.PasswordEncoder;

import static dev.authstarter.session.SessionOperation.Trait.ADDRESS;
import static dev.authstarter.session.SessionOperation.Trait.CHANGES;
import static dev.authstarter.session.SessionOperation.Trait.CLIENT;
import static dev.authstarter.session.SessionOperation.Trait.COOKIE;
import static dev.authstarter.session.SessionOperation.Trait.ENDS;
import static dev.authstarter.session.SessionOperation.Trait.FORM;
import static dev.authstarter.session.SessionOperation.Trait.HANDLER;
import static dev.authstarter.session.SessionOperation.Trait.MAKES;
import static dev.authstarter.session.SessionOperation.Trait.SAME_SUBJECT;
import static dev.authstarter.session.SessionOperation.Trait.SINGLE_SIGN_ON;

/**
 * Every way in which a session is created, changed or ended. {@link SessionGuardTests}
 * tests each against the guards that its traits call for, so a new operation needs only
 * an entry here.
 */
enum SessionOperation {

	LINK("signed in", EnumSet.of(MAKES, HANDLER, ADDRESS, COOKIE), (scenario) -> {
		scenario.post("/auth/link/authorize", "email", scenario.email);
		return () -> scenario.get(scenario.secretOr("/auth/link/callback?token=none"));
	}),

	CODE("signed in", EnumSet.of(MAKES, HANDLER, ADDRESS, COOKIE, FORM), (scenario) -> {
		scenario.post("/auth/code/authorize", "action", "request", "email", scenario.email);
		return () -> scenario.post("/auth/code/authorize", "action", "verify", "code", scenario.secretOr("000000"));
	}),

	PASSWORD("signed in", EnumSet.of(MAKES, HANDLER, ADDRESS, COOKIE, FORM), (scenario) -> {
		scenario.app.bean(PasswordStore.class)
			.add(scenario.email, scenario.app.bean(PasswordEncoder.class).encode("old horse"));
		return () -> scenario.post("/auth/password/authorize", "email", scenario.email, "password", "old horse");
	}),

	REGISTRATION("signed in", EnumSet.of(MAKES, HANDLER, ADDRESS, COOKIE, FORM), (scenario) -> {
		scenario.post("/auth/password/register", "action", "register", "email", scenario.email, "password", "old horse",
				"repeat", "old horse");
		return () -> scenario.post("/auth/password/register", "action", "verify", "code", scenario.secretOr("000000"));
	}),

	RESET("signed in", EnumSet.of(MAKES, HANDLER, ADDRESS, COOKIE, FORM),
			(scenario) -> reset(scenario, scenario::post)),

	/** The last step of OAuth 1, OAuth 2 and OpenID Connect. */
	CALLBACK("signed in", EnumSet.of(MAKES, HANDLER, ADDRESS, COOKIE), (scenario) -> {
		Answer started = scenario.get("/auth/elsewhere/authorize");
		// A callback from another site may come without the session's cookie.
		scenario.browser.cookies().remove("auth-token");
		return () -> scenario.get(RedirectingProvider.callback(started, scenario.email));
	}),

	/** The last step of an enterprise connection, by any protocol. */
	CONNECTION("signed in", EnumSet.of(MAKES, HANDLER, ADDRESS, COOKIE), (scenario) -> {
		Answer started = scenario.get("/auth/org-acme/authorize");
		scenario.browser.cookies().remove("auth-token");
		return () -> scenario
			.seen(scenario.app.bean(CompanyServer.class).answer(started, scenario.name, scenario.email));
	}),

	OWN_PROVIDER("signed in", EnumSet.of(MAKES, HANDLER, COOKIE, FORM),
			(scenario) -> () -> scenario.post("/auth/instant/authorize")),

	OWN_LOGIN("signed in", EnumSet.of(MAKES, HANDLER, ADDRESS, COOKIE, FORM),
			(scenario) -> () -> scenario.post("/public/login")),

	SPRING_LOGIN("signed in", EnumSet.of(MAKES, HANDLER, ADDRESS, COOKIE, FORM),
			(scenario) -> () -> scenario.post("/public/spring-login")),

	PASSKEY("signed in", EnumSet.of(MAKES, HANDLER, COOKIE, FORM, SAME_SUBJECT), (scenario) -> {
		SoftPasskey passkey = scenario
			.inAnotherBrowser((other) -> new AccountScript(other, scenario.app.clock()).addPasskey());
		String credential = passkey.get(AccountScript.call(scenario.browser, AccountScript.PASSKEY, "options").json());
		return () -> scenario.post(AccountScript.PASSKEY, "action", "verify", "credential", credential);
	}),

	TOKEN_PARAMETER("signed in", EnumSet.of(MAKES, HANDLER, ADDRESS), (scenario) -> {
		UnaryOperator<SignInResult.NewSession> usual = scenario.options;
		scenario.options = (session) -> usual.apply(session).asParameter();
		String callback = RedirectingProvider.callback(scenario.get("/auth/elsewhere/authorize"), scenario.email);
		return () -> scenario.keepFrom(scenario.get(callback).location(), "token");
	}),

	CODE_GRANT("signed in", EnumSet.of(MAKES, HANDLER, ADDRESS, CLIENT), (scenario) -> {
		String callback = authorize(scenario, "code");
		return () -> Optional.ofNullable(scenario.get(callback).location())
			.map((url) -> Answer.query(url).get("code"))
			.ifPresent((code) -> scenario.keepFrom(scenario.client.exchange(code)));
	}),

	IMPLICIT_GRANT("signed in", EnumSet.of(MAKES, HANDLER, ADDRESS, CLIENT), (scenario) -> {
		String callback = authorize(scenario, "token");
		return () -> scenario.keepFrom(scenario.get(callback).location(), "access_token");
	}),

	DEVICE_GRANT("signed in", EnumSet.of(MAKES, HANDLER, CLIENT), (scenario) -> {
		OAuthApp device = new OAuthApp(scenario.app, "tv", "", "");
		JsonNode codes = device.post("/auth/device_authorization").json();
		String userCode = codes.required("user_code").asString();
		Answer chooser = scenario.post("/auth/device", "user_code", userCode).follow();
		return () -> {
			Answer question = scenario.seen(chooser.click("[data-provider=instant]").follow());
			if (question.status() == 200) {
				scenario.seen(question.submit("action", "allow", "user_code", userCode));
			}
			Answer tokens = device.post("/auth/token", "grant_type", "urn:ietf:params:oauth:grant-type:device_code",
					"device_code", codes.required("device_code").asString());
			scenario.bearer = (tokens.status() == 200) ? OAuthApp.access(tokens.json()) : null;
		};
	}),

	REMEMBERED_FOR_A_CLIENT("signed in", EnumSet.of(MAKES, HANDLER, ADDRESS, CLIENT, SINGLE_SIGN_ON), (scenario) -> {
		remember(scenario);
		OAuthApp listed = new OAuthApp(scenario.app, "api", scenario.client.redirectUri(), "api-secret");
		return () -> Optional
			.ofNullable(Answer.query(scenario.get(listed.authorizeUrl("provider", "", "prompt", "none")).location())
				.get("code"))
			.ifPresent((code) -> scenario.keepFrom(listed.exchange(code)));
	}),

	REMEMBERED_FOR_THE_APPLICATION("signed in", EnumSet.of(MAKES, HANDLER, ADDRESS, SINGLE_SIGN_ON), (scenario) -> {
		remember(scenario);
		return () -> scenario.get("/auth");
	}),

	LISTED_MACHINE("signed in", EnumSet.of(MAKES, HANDLER, CLIENT),
			(scenario) -> () -> scenario.keepFrom(scenario.client.post("/auth/token", "grant_type",
					"client_credentials", "client_id", "api", "client_secret", "api-secret"))),

	PROVIDERS_MACHINE("signed in", EnumSet.of(MAKES, HANDLER, ADDRESS, CLIENT),
			(scenario) -> () -> scenario.keepFrom(scenario.client.post("/auth/token", "grant_type",
					"client_credentials", "provider", "machines", "client_secret", scenario.email))),

	CREATE(null, EnumSet.of(MAKES), (scenario) -> () -> scenario.call(() -> {
		scenario.bearer = scenario.sessions.create(scenario.record);
	})),

	REPLACE_NONE(null, EnumSet.of(MAKES, COOKIE, FORM), (scenario) -> () -> scenario.post("/public/replace")),

	IMPERSONATE(null, EnumSet.of(MAKES, FORM), (scenario) -> {
		Object record = scenario.record;
		scenario.record = User.of("staff");
		scenario.signIn();
		scenario.record = record;
		return () -> scenario.post("/public/impersonate");
	}),

	REPLACE("REPLACED", EnumSet.of(CHANGES, HANDLER, COOKIE, FORM), (scenario) -> {
		scenario.signIn();
		return () -> scenario.post("/public/replace");
	}),

	REPLACE_BEARER("REPLACED", EnumSet.of(CHANGES, HANDLER, COOKIE), (scenario) -> {
		scenario.signInForToken();
		return () -> {
			if (scenario.postWithBearer("/public/replace").status() == 200) {
				scenario.bearer = null;
			}
		};
	}),

	RENEWAL("refreshed", EnumSet.of(CHANGES, HANDLER, COOKIE), (scenario) -> {
		scenario.signIn();
		scenario.advance(Duration.ofHours(1));
		return () -> scenario.get("/");
	}),

	REFRESH_GRANT("refreshed", EnumSet.of(CHANGES, HANDLER, CLIENT), (scenario) -> {
		String refreshToken = scenario.signInAsClient();
		return () -> scenario.keepFrom(scenario.client.refresh(refreshToken));
	}),

	LOGOUT("SIGNED_OUT", EnumSet.of(ENDS, COOKIE, FORM), (scenario) -> {
		scenario.signIn();
		return () -> scenario.post("/auth/logout");
	}),

	LOGOUT_BEARER("SIGNED_OUT", EnumSet.of(ENDS, COOKIE), (scenario) -> {
		scenario.signInForToken();
		return () -> scenario.postWithBearer("/auth/logout");
	}),

	SIGN_OUT("SIGNED_OUT", EnumSet.of(ENDS, COOKIE, FORM), (scenario) -> {
		scenario.signIn();
		return () -> scenario.post("/public/sign-out");
	}),

	END_SESSION_WHEN_ASKED("SIGNED_OUT", EnumSet.of(ENDS, COOKIE, SINGLE_SIGN_ON), (scenario) -> {
		scenario.signIn();
		return () -> scenario.post("/auth/end-session", "action", "sign-out");
	}),

	END_SESSION_BY_HINT("SIGNED_OUT", EnumSet.of(ENDS, SINGLE_SIGN_ON), (scenario) -> {
		Answer paid = scenario.client.exchange(scenario.client.code("scope", "openid"));
		scenario.keepFrom(paid);
		return () -> scenario.get("/auth/end-session?id_token_hint=" + paid.json().required("id_token").asString());
	}),

	SIGN_IN_AGAIN("REPLACED", EnumSet.of(ENDS, COOKIE, FORM), (scenario) -> {
		scenario.signIn();
		return () -> scenario.post("/auth/instant/authorize");
	}),

	RESET_ELSEWHERE("PASSWORD_CHANGED", EnumSet.of(ENDS), (scenario) -> {
		scenario.signIn();
		Visitor other = scenario.app.visitor();
		return reset(scenario, (url, fields) -> scenario.seen(other.post(url, fields)));
	}),

	REVOKE_ENDPOINT("SIGNED_OUT", EnumSet.of(ENDS), (scenario) -> {
		String refreshToken = scenario.signInAsClient();
		return () -> scenario.seen(scenario.client.post("/auth/revoke", "token", refreshToken));
	}),

	REUSED_CODE("REUSED", EnumSet.of(ENDS), (scenario) -> {
		String code = scenario.client.code();
		scenario.keepFrom(scenario.client.exchange(code));
		return () -> scenario.seen(scenario.client.exchange(code));
	}),

	REUSED_REFRESH_TOKEN("REUSED", EnumSet.of(ENDS), (scenario) -> {
		String spent = scenario.signInAsClient();
		scenario.keepFrom(scenario.client.refresh(spent));
		scenario.advance(Duration.ofMinutes(2));
		return () -> scenario.seen(scenario.client.refresh(spent));
	}),

	REFRESHER_AT_RENEWAL("REFUSED", EnumSet.of(ENDS, COOKIE), (scenario) -> {
		scenario.signIn();
		scenario.advance(Duration.ofHours(1));
		scenario.shop.refresher = (session) -> RefreshResult.end();
		return () -> scenario.get("/orders");
	}),

	REFRESHER_AT_REFRESH("REFUSED", EnumSet.of(ENDS), (scenario) -> {
		String refreshToken = scenario.signInAsClient();
		scenario.shop.refresher = (session) -> RefreshResult.end();
		return () -> scenario.seen(scenario.client.refresh(refreshToken));
	}),

	REVOKE("REVOKED", EnumSet.of(ENDS), (scenario) -> {
		scenario.signIn();
		return () -> scenario.call(() -> scenario.sessions.revoke(scenario.rows().get(0).id()));
	}),

	REVOKE_ALL("REVOKED", EnumSet.of(ENDS), (scenario) -> {
		scenario.signIn();
		return () -> scenario.call(() -> scenario.sessions.revokeAll(scenario.name));
	}),

	BLOCK("REVOKED", EnumSet.of(ENDS), (scenario) -> {
		scenario.signIn();
		return () -> scenario.call(scenario::block);
	});

	private final String event;

	private final Set<Trait> traits;

	private final Function<SessionScenario, Runnable> steps;

	SessionOperation(String event, Set<Trait> traits, Function<SessionScenario, Runnable> steps) {
		this.event = event;
		this.traits = traits;
		this.steps = steps;
	}

	private static Runnable reset(SessionScenario scenario, BiConsumer<String, String[]> post) {
		String url = "/auth/password/change";
		post.accept(url, new String[] { "action", "code", "email", scenario.email });
		post.accept(url, new String[] { "action", "verify", "code", scenario.secretOr("000000") });
		return () -> post.accept(url,
				new String[] { "action", "update", "password", "new horse", "repeat", "new horse" });
	}

	/** Leaves the browser with single sign-on but no session. */
	private static void remember(SessionScenario scenario) {
		Optional.ofNullable(Answer.query(scenario.get(authorize(scenario, "code")).location()).get("code"))
			.ifPresent((code) -> scenario.client.post("/auth/revoke", "token",
					OAuthApp.access(scenario.client.exchange(code).json())));
	}

	private static String authorize(SessionScenario scenario, String responseType) {
		Answer answer = scenario
			.get(scenario.client.authorizeUrl("provider", "elsewhere", "response_type", responseType));
		return RedirectingProvider
			.callback(answer.location().contains("?flow=") ? scenario.get(answer.location()) : answer, scenario.email);
	}

	/** The event that it publishes, if any. */
	Optional<String> event() {
		return Optional.ofNullable(this.event);
	}

	boolean is(Trait trait) {
		return this.traits.contains(trait);
	}

	/** Performs every step except the last, and returns that one. */
	Runnable prepare(SessionScenario scenario) {
		return this.steps.apply(scenario);
	}

	enum Trait {

		MAKES, CHANGES, ENDS,

		/** The handler chose the session, or the one before it. */
		HANDLER,

		/** A provider verifies the scenario's address. */
		ADDRESS,

		/** It sets or clears the cookie. */
		COOKIE,

		/** Its last step is a browser's POST. */
		FORM,

		/** The session is an OAuth client's. */
		CLIENT,

		/** The handler must choose the subject that it chose before. */
		SAME_SUBJECT,

		/** It exists only with single sign-on. */
		SINGLE_SIGN_ON

	}

}
