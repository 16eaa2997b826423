package dev.authstarter.signin;

import java.util.function.Supplier;

import dev.authstarter.fixtures.FaultInjector;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.AuthenticatorApp;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

import org.springframework.security.crypto.password.NoOpPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The store fails in the last step of a sign-in. If it stays away, nothing can be taken
 * back.
 */
class LastStepFailureTests extends ShopTests {

	private static final String PASSWORD = "correct horse";

	private final FaultInjector faults = new FaultInjector();

	private String email;

	@Override
	@SuppressWarnings("deprecation")
	protected TestApp.Builder configure() {
		return this.faults.into(OAuthApp.issuerApp()
			.bean(PasswordEncoder.class, NoOpPasswordEncoder.getInstance())
			.properties("auth.keys.algorithm=ES256", "auth.providers.password=", "auth.second-factor.mode=optional",
					"auth.issuer.single-sign-on=true", "auth.issuer.clients.cli.grants=device_code"));
	}

	@BeforeEach
	void meetPerson() {
		this.email = this.app.clock().millis() + "@example.com";
		this.app.bean(PasswordStore.class).add(this.email, PASSWORD);
	}

	private Answer withOutageAfter(String call, Supplier<Answer> request) {
		this.faults.failAllAfter(call);
		try {
			return request.get();
		}
		finally {
			this.faults.disarm();
		}
	}

	private Answer byPassword() {
		return this.ada.post("/auth/password/authorize", "email", this.email, "password", PASSWORD);
	}

	@Test
	void browserGetsNoSessionThatCouldNotBeConfirmed() {
		assertThat(withOutageAfter("putIfAbsent session", this::byPassword).status()).isEqualTo(503);
		assertThat(this.ada.cookies()).doesNotContainKey("auth-token");
	}

	@Test
	void nothingIsLeftToConfirmOnceADeviceCanFetchItsSession() {
		byPassword();
		OAuthApp cli = new OAuthApp(this.app, "cli", "", "");
		JsonNode codes = cli.post("/auth/device_authorization").json();
		Answer page = this.ada.post("/auth/device", "user_code", codes.get("user_code").asString()).follow();
		assertThat(withOutageAfter("replace device", () -> page.submit("action", "allow")).status()).isEqualTo(200);
		assertThat(cli
			.post("/auth/token", "grant_type", "urn:ietf:params:oauth:grant-type:device_code", "device_code",
					codes.get("device_code").asString())
			.status()).isEqualTo(200);
	}

	@Test
	void stepUpGivesANewCookieExactlyIfItSaysSo() {
		int call = 0;
		do {
			resetShop();
			meetPerson();
			byPassword();
			String before = this.ada.cookies().get("auth-token");
			Answer setUp = this.ada.open(AccountScript.FACTOR + "?redirect_to=/orders");
			Answer codes = setUp.submit("code",
					new AuthenticatorApp(setUp.html().select("a.secret").attr("href"), this.app.clock()).code());
			this.faults.arm(call++, false);
			assertThat(codes.submit().status()).as("call %d", call)
				.isEqualTo(before.equals(this.ada.cookies().get("auth-token")) ? 503 : 303);
		}
		while (this.faults.disarm().isPresent());
		assertThat(call).isGreaterThan(5);
	}

	@Test
	void newPasswordNeverStandsBesideSessionsFromAnotherProvider() {
		Visitor thief = signedIn(this.email);
		Answer update = this.ada.post("/auth/password/change", "email", this.email)
			.submit("code", this.shop.recordingMessageSender.last().secret());
		assertThat(withOutageAfter("replace password",
				() -> update.submit("password", "battery staple", "repeat", "battery staple"))
			.status()).isEqualTo(503);
		assertThat(this.app.bean(PasswordStore.class).find(this.email)).contains("battery staple");
		assertThat(thief.fetch("/api/me").status()).isEqualTo(401);
	}

}
