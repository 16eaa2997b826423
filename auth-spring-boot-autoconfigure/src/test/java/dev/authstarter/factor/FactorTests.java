package dev.authstarter.factor;

import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.RedirectingProvider;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.SessionContext;
import dev.authstarter.store.AuthStore;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.BeforeEach;
import tools.jackson.databind.JsonNode;

import org.springframework.context.ApplicationListener;
import org.springframework.security.crypto.password.NoOpPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A shop with every way of signing in, passkeys and an optional second factor. Each test
 * has a person of its own.
 */
abstract class FactorTests extends ShopTests {

	static final String FACTOR = AccountScript.FACTOR;

	static final String PASSWORD = "correct horse";

	final List<FactorChangedEvent> events = new CopyOnWriteArrayList<>();

	String user;

	String email;

	AccountScript account;

	@Override
	protected TestApp.Builder configure() {
		return base()
			.initializer((context) -> context.addApplicationListener(ApplicationListener.forPayload((Object event) -> {
				if (event instanceof FactorChangedEvent change) {
					this.events.add(change);
				}
			})));
	}

	@SuppressWarnings("deprecation")
	static TestApp.Builder base() {
		return OAuthApp.issuerApp(RedirectingProvider.class, Switching.class)
			.bean(PasswordEncoder.class, NoOpPasswordEncoder.getInstance())
			.properties("auth.providers.code=", "auth.providers.password=", "auth.providers.passkey.type=passkey",
					"auth.second-factor.mode=optional");
	}

	/** Another node on the same store. */
	TestApp.Builder node() {
		return base().clock(this.app.clock())
			.bean(AuthStore.class, this.app.bean(AuthStore.class))
			.properties("auth.base-url=" + this.app.url(""));
	}

	@BeforeEach
	void meetPerson() {
		this.user = "u" + UUID.randomUUID();
		this.email = this.user + "@example.com";
		this.app.bean(PasswordStore.class).add(this.email, PASSWORD);
		this.account = accountOf(this.ada);
		this.events.clear();
	}

	AccountScript accountOf(Visitor visitor) {
		return new AccountScript(visitor, this.app.clock());
	}

	String subject() {
		return "id-" + this.email;
	}

	String secret() {
		return this.shop.recordingMessageSender.last().secret();
	}

	Answer byPassword(Visitor visitor) {
		return visitor.post("/auth/password/authorize", "email", this.email, "password", PASSWORD);
	}

	/** A new browser that has entered the password and now needs the second factor. */
	Visitor atMfaStep() {
		Answer pending = byPassword(this.app.visitor());
		assertThat(pending.location()).startsWith(this.app.url(FACTOR));
		return pending.visitor();
	}

	Answer register(Visitor visitor) {
		return visitor.post("/auth/password/register", "email", this.email, "password", PASSWORD, "repeat", PASSWORD)
			.submit("code", secret());
	}

	Answer reset(Visitor visitor) {
		return visitor.post("/auth/password/change", "email", this.email)
			.submit("code", secret())
			.submit("password", "battery staple", "repeat", "battery staple");
	}

	AccountScript.Phone signInAndAddApp() {
		byPassword(this.ada);
		return this.account.addApp();
	}

	SoftPasskey signInAndAddPasskey() {
		byPassword(this.ada);
		return this.account.addPasskey();
	}

	static Answer verify(Visitor visitor, String code) {
		return visitor.post(FACTOR, "action", "verify", "code", code);
	}

	static String who(Visitor visitor) {
		return visitor.get("/").body();
	}

	static JsonNode claims(Visitor visitor) {
		return part(visitor.cookies().get("auth-token"), 1);
	}

	static List<String> amr(Visitor visitor) {
		return claims(visitor).path("amr").valueStream().map(JsonNode::asString).toList();
	}

	/** Gives the browser a session for whomever it names. */
	@RestController
	static class Switching {

		private final SessionContext context;

		Switching(SessionContext context) {
			this.context = context;
		}

		@PostMapping({ "/welcome/as", "/public/as" })
		String become(@RequestParam String email) {
			this.context.replace(User.of(email));
			return this.context.type();
		}

	}

}
