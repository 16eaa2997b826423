package dev.authstarter.production;

import java.util.Iterator;
import java.util.function.Consumer;
import java.util.stream.Stream;

import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.DocumentServer;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * One person who uses every feature that stores something, and leaves some things
 * unfinished.
 */
final class EveryFeatureUser {

	static final String FIRST_EMAIL = "ursula.first@example.com";

	static final String EMAIL = "ursula@example.com";

	static final String UNVERIFIED_EMAIL = "ursula.next@example.com";

	static final String PROVIDER_ID = "ursula-at-the-provider";

	private static final String PASSWORD = "correct horse";

	private final TestApp app;

	private Visitor browser;

	private AccountScript account;

	EveryFeatureUser(TestApp app) {
		this.app = app;
		use(stranger());
	}

	private void use(Visitor next) {
		this.browser = next;
		this.account = new AccountScript(next, this.app.clock());
	}

	/** The settings that turn the features on. The provider answers at this server. */
	static String[] settings(DocumentServer provider) {
		return Stream
			.concat(Stream.of(FeatureDataSet.SETTINGS),
					Stream
						.of("auth.audit.enabled=true", "auth.audit.new-device-notice=true",
								"auth.console.authority=ROLE_SUPPORT", "auth.limits.messages-per-address=20",
								"auth.providers.corp.type=oauth2", "auth.providers.corp.client-id=app",
								"auth.providers.corp.client-secret=secret", "auth.providers.corp.confirm-email=true",
								"auth.providers.corp.store-tokens=true",
								"auth.providers.corp.authorization-uri=" + provider.url("/authorize"),
								"auth.providers.corp.token-uri=" + provider.publish(
										"/token", 200, "{'access_token':'a','refresh_token':'r','token_type':'Bearer'}",
										"Content-Type", "application/json"),
								"auth.providers.corp.user-info-uri=" + provider.publish("/me", 200,
										"{'id':'%s','email':'%s'}".formatted(PROVIDER_ID, EMAIL), "Content-Type",
										"application/json")))
			.toArray(String[]::new);
	}

	/** Returns the subject. */
	String register(String email) {
		this.browser
			.post("/auth/password/register", "action", "register", "email", email, "password", PASSWORD, "repeat",
					PASSWORD)
			.submit("code", ClusterApp.sent(this.app, email));
		this.account.add(new SoftPasskey(ClusterApp.ORIGIN));
		return this.browser.fetch("/auth/session").json().required("subject").asString();
	}

	void changeEmail() {
		ok(this.account.act("email-begin", "email", EMAIL));
		ok(this.account.act("email-confirm", "code", sent()));
		ok(this.account.act("email-begin", "email", UNVERIFIED_EMAIL));
	}

	void signInEveryWay() {
		ok(this.account.act("password-change", "current", PASSWORD, "password", "battery staple", "repeat",
				"battery staple"));
		AccountScript.Phone phone = this.account.addApp();
		Iterator<String> codes = phone.recoveryCodes().iterator();
		Consumer<Answer> finish = (first) -> {
			use(first.follow().submit("code", codes.next(), "remember", "true").visitor());
			assertThat(this.browser.cookies()).containsKey(ClusterApp.COOKIE);
		};

		finish.accept(stranger().post("/auth/link/authorize", "email", EMAIL).visitor().get(sent()));
		finish.accept(stranger().post("/auth/code/authorize", "email", EMAIL).submit("code", sent()));
		finish.accept(signInAtTheProvider());
		ok(this.account.act("export"));
	}

	Answer signInAtTheProvider() {
		Answer away = stranger().get("/auth/corp/authorize");
		return away.visitor()
			.open("/auth/corp/callback?code=c&state=" + Answer.query(away.location()).get("state"))
			.submit("code", sent());
	}

	void connectApps() {
		ClusterAppClient agent = ClusterAppClient.registered(this::stranger);
		ok(agent.refresh(ClusterAppClient.refreshToken(
				agent.exchange(ClusterAppClient.codeIn(agent.ask(this.browser, "").submit("action", "allow"))))));
		ClusterAppClient.codeIn(new ClusterAppClient(this::stranger, "shop").ask(this.browser, "&prompt=none"));
		JsonNode device = stranger().post("/auth/device_authorization", "client_id", "cli").json();
		ok(this.browser.post("/auth/device", "user_code", device.required("user_code").asString())
			.follow()
			.submit("action", "allow")
			.follow());
	}

	void leaveThingsUnfinished() {
		ok(this.account.act("totp-begin"));
		assertThat(stranger().post("/auth/password/authorize", "email", EMAIL, "password", "wrong horse").error())
			.isEqualTo("invalid_password");
		assertThat(stranger().post("/auth/password/authorize", "email", EMAIL, "password", "battery staple").location())
			.contains(AccountScript.FACTOR);
		ok(stranger().post("/auth/link/authorize", "email", EMAIL));
		ok(stranger().post("/auth/password/change", "email", EMAIL).submit("code", sent()));
	}

	Visitor browser() {
		return this.browser;
	}

	private Visitor stranger() {
		return ClusterApp.visitor(this.app);
	}

	private String sent() {
		return ClusterApp.sent(this.app, EMAIL);
	}

	private static void ok(Answer answer) {
		assertThat(answer.status()).as("%s", answer).isEqualTo(200);
	}

}
