package dev.authstarter.browser;

import java.nio.file.Path;
import java.util.UUID;

import com.microsoft.playwright.Page;
import dev.authstarter.browser.ImpatientVisitor.Habit;
import dev.authstarter.interop.IssuerApp;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Consent, the device flow and removing an app, taken by an {@link ImpatientVisitor} on a
 * phone.
 */
class ThirdPartyJourneyTests {

	private static TestApp app;

	@BeforeAll
	static void start() {
		app = IssuerApp.app()
			.properties("auth.public-paths=/back", "auth.issuer.third-parties=registration",
					"auth.resources.notes.path=/mcp", "auth.resources.notes.scopes=notes:read,notes:write",
					"auth.issuer.clients.tv.grants=device_code", "auth.issuer.clients.tv.name=Living room")
			.start();
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	private static void look(ImpatientVisitor visitor, Habit habit, String name) {
		if (habit == Habit.BEFORE_THE_ANSWER) {
			assertThat(Accessibility.violations(visitor.page)).as(name).isEmpty();
			visitor.page.screenshot(new Page.ScreenshotOptions().setFullPage(true)
				.setPath(Path.of("target/screenshots", name + ".png")));
		}
	}

	@ParameterizedTest
	@EnumSource
	void personAnswersAnAppAndADevice(Habit habit) {
		String email = UUID.randomUUID() + "@example.com";
		String callback = app.url("/back");
		String id = app.visitor()
			.request("POST", "/auth/register")
			.body("application/json",
					"{\"client_name\":\"%s\",\"token_endpoint_auth_method\":\"none\",\"redirect_uris\":[\"%s\"]}"
						.formatted("<b>Your bank</b> " + "W".repeat(80), callback))
			.send()
			.json()
			.get("client_id")
			.asString();
		String authorize = app.url(
				"/auth/authorize?response_type=code&code_challenge_method=S256&code_challenge=%s&client_id=%s&redirect_uri=%s"
					.formatted("c".repeat(43), id, callback));
		JsonNode device = app.visitor().post("/auth/device_authorization", "client_id", "tv").json();
		try (ImpatientVisitor ada = new ImpatientVisitor(habit, app.url(""))) {
			ada.page.setViewportSize(360, 740);
			ada.page.navigate(app.url("/auth/account"));
			ada.page.fill("#address", email);
			ada.page.press("#address", "Enter");
			ada.page.waitForSelector("#code").fill(app.bean(IssuerApp.class).lastCode());
			ada.page.press("#code", "Enter");
			ada.page.waitForSelector("#devices");

			ada.page.navigate(authorize);
			assertThat(ada.pressTwice(ada.page.locator("[value=deny]")).page.url()).startsWith(callback)
				.contains("error=access_denied");
			look(ada.open(authorize), habit, "consent");
			assertThat(ada.pressTwice(ada.page.locator("[value=allow]")).page.url()).startsWith(callback)
				.contains("code=");
			ada.page.goBack();
			assertThat(ada.text()).contains("Go back to the application");

			ada.open(device.get("verification_uri").asString()).submit("user_code", "nope");
			look(ada, habit, "device");
			look(ada.submit("user_code", device.get("user_code").asString()), habit, "device-confirm");
			assertThat(ada.press("[value=allow]").text()).contains("The device is signed in");
			look(ada, habit, "device-done");
			assertThat(app.bean(Sessions.class).list(email)).hasSize(3);

			ada.page.navigate(app.url("/auth/account"));
			look(ada, habit, "account-apps");
			ada.pressTwice(ada.page.locator("#apps button").first());
			assertThat(ada.pressTwice(ada.page.locator("button.button")).text()).doesNotContain("Connected apps",
					"gone already");
			assertThat(app.bean(Sessions.class).list(email)).hasSize(2);
		}
		assertThat(app.visitor()
			.post("/auth/token", "client_id", "tv", "grant_type", "urn:ietf:params:oauth:grant-type:device_code",
					"device_code", device.get("device_code").asString())
			.status()).isEqualTo(200);
	}

}
