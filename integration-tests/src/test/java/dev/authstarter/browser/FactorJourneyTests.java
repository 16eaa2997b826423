package dev.authstarter.browser;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

import javax.imageio.ImageIO;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.zxing.BinaryBitmap;
import com.google.zxing.DecodeHintType;
import com.google.zxing.RGBLuminanceSource;
import com.google.zxing.common.HybridBinarizer;
import com.google.zxing.qrcode.QRCodeReader;
import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.CDPSession;
import com.microsoft.playwright.Page;
import dev.authstarter.factor.Factors;
import dev.authstarter.message.Message;
import dev.authstarter.message.MessageSender;
import dev.authstarter.session.AuthSession;
import dev.authstarter.session.IdentitySession;
import dev.authstarter.session.Sessions;
import dev.authstarter.session.StepUp;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Programs;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Passkeys and the second factor in Chromium, with its virtual authenticator, ZXing as
 * the camera and oathtool as the app.
 */
class FactorJourneyTests {

	private static final List<Message> SENT = new CopyOnWriteArrayList<>();

	/** The address that a subject has moved to. */
	private static final Map<String, String> MOVED = new ConcurrentHashMap<>();

	private static TestApp app;

	private final String email = "ada" + UUID.randomUUID().toString().substring(0, 4) + "@example.com";

	private CDPSession devTools;

	private String authenticator;

	@BeforeAll
	static void start() {
		app = TestApp.with(Orders.class).bean(MessageSender.class, SENT::add).bean(SignInHandler.class, (signIn) -> {
			String subject = signIn.identity().subject();
			return SignInResult
				.session(new IdentitySession("code", subject, MOVED.getOrDefault(subject, subject), null));
		})
			.properties("auth.providers.code=", "auth.providers.passkey.offer=true", "auth.second-factor.mode=optional",
					"auth.second-factor.remember-browser=30d", "auth.ui.theme.title=Acme")
			.start();
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	private ImpatientVisitor visitor(ImpatientVisitor.Habit habit) {
		ImpatientVisitor visitor = new ImpatientVisitor(habit, app.url(""));
		visitor.page.setViewportSize(360, 760);
		this.devTools = visitor.page.context().newCDPSession(visitor.page);
		this.devTools.send("WebAuthn.enable");
		this.authenticator = this.devTools.send("WebAuthn.addVirtualAuthenticator",
				json("""
						{"options": {"protocol": "ctap2", "transport": "internal", "hasResidentKey": true, "hasUserVerification": true, "isUserVerified": true}}"""))
			.get("authenticatorId")
			.getAsString();
		return visitor;
	}

	private void touches(boolean atOnce) {
		this.devTools.send("WebAuthn.setAutomaticPresenceSimulation",
				json("{\"authenticatorId\": \"%s\", \"enabled\": %s}".formatted(this.authenticator, atOnce)));
	}

	private static JsonObject json(String text) {
		return JsonParser.parseString(text).getAsJsonObject();
	}

	private ImpatientVisitor signInByCode(ImpatientVisitor visitor, String path) {
		visitor.page.navigate(app.url(path));
		visitor.page.click("[data-provider=code]");
		visitor.page.fill("#address", this.email);
		visitor.page.click("button.button");
		visitor.page.waitForSelector("#code");
		return visitor.submit("code", SENT.get(SENT.size() - 1).secret());
	}

	private static void signOut(Page page) {
		page.navigate(app.url("/auth/logout"));
		page.click("button");
		page.waitForSelector("a.button");
	}

	private static void inspect(Page page, String name) {
		page.screenshot(new Page.ScreenshotOptions().setFullPage(true)
			.setPath(Path.of("target", "screenshots", "factors", name + ".png")));
		assertThat(Accessibility.violations(page)).as(name).isEmpty();
	}

	private static String scan(Page page) throws Exception {
		BufferedImage image = ImageIO.read(new ByteArrayInputStream(page.locator(".qr").screenshot()));
		int[] pixels = image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
		BinaryBitmap picture = new BinaryBitmap(
				new HybridBinarizer(new RGBLuminanceSource(image.getWidth(), image.getHeight(), pixels)));
		assertThat(picture.getBlackMatrix().getTopLeftOnBit()[0]).as("the quiet zone")
			.isGreaterThan(image.getWidth() / 20);
		// Left to search for the corners, ZXing misses those of an occasional valid code.
		return new QRCodeReader().decode(picture, Map.of(DecodeHintType.PURE_BARCODE, true)).getText();
	}

	private static String codeOf(String uri) throws IOException {
		app.clock().advance(Duration.ofSeconds(30));
		Process oathtool = new ProcessBuilder(Programs.require("oathtool").toString(), "--totp", "--base32",
				"--now=@" + app.clock().instant().getEpochSecond(), Answer.query(uri).get("secret"))
			.start();
		return new String(oathtool.getInputStream().readAllBytes(), StandardCharsets.US_ASCII).strip();
	}

	/** The page that follows is shown once, so the visitor stays on it. */
	private static Page confirmApp(ImpatientVisitor visitor, String uri) throws IOException {
		visitor.page.fill("#code", codeOf(uri));
		return visitor.pressTwice(visitor.page.locator("button.button").first()).page;
	}

	@Test
	void personAddsAPasskeySignsOutAndReturnsByAutofillAndByButton() {
		try (ImpatientVisitor ada = visitor(ImpatientVisitor.Habit.THROUGH_A_SERVICE_WORKER)) {
			Page page = ada.page;
			page.addInitScript(
					"if (window.PublicKeyCredential) PublicKeyCredential.prototype.toJSON = () => { throw new TypeError('Illegal invocation'); };");
			inspect(signInByCode(ada, "/orders").page, "offer");
			assertThat(ada.press("text=Add a passkey").text()).isEqualTo("Orders of " + this.email);
			page.navigate(app.url("/auth/account"));
			page.click("summary");
			page.fill("[name=name]", "Laptop");
			inspect(ada.press("text=Save").page, "account-passkey");
			assertThat(ada.text()).contains("Laptop", "Chrome on Linux");
			page.click("text=Add a passkey");
			page.waitForSelector("text=This device has a passkey for your account already");

			signOut(page);
			page.navigate(app.url("/orders?by=autofill#top"));
			inspect(page, "chooser");
			page.click("[data-provider=code]");
			page.waitForURL(app.url("/orders?by=autofill#top"));

			signOut(page);
			page.navigate(app.url("/orders?by=button"));
			app.clock().advance(Duration.ofHours(1));
			assertThat(ada.press("[data-provider=passkey]").page.url()).isEqualTo(app.url("/orders?by=button"));
			assertThat(app.bean(Sessions.class).list("code:" + this.email)).hasSize(1);

			signOut(page);
			touches(false);
			page.waitForResponse("**/auth/passkey/authorize",
					() -> page.navigate(app.url("/auth/code/authorize?redirect_to=/orders")));
			page.evaluate(
					"document.querySelector('[data-autofill]').append(Object.assign(document.createElement('button'), { id: 'own' }))");
			touches(true);
			page.dispatchEvent("#own", "click");
			page.waitForURL(app.url("/orders"));
		}
	}

	@ParameterizedTest
	@EnumSource(names = { "BEFORE_THE_ANSWER", "BEFORE_THE_NEXT_PAGE" })
	void personSetsUpAnAppLosesItAndRecovers(ImpatientVisitor.Habit habit) throws Exception {
		try (ImpatientVisitor ada = visitor(habit)) {
			Page page = signInByCode(ada, "/auth/account").press("text=Not now")
				.press("text=Set up an authenticator app").page;
			inspect(page, "app");
			String lost = scan(page);
			assertThat(lost).startsWith("otpauth://totp/Acme:");
			assertThat(ada.submit("code", "1").text()).contains("That code is wrong");
			inspect(confirmApp(ada, lost), "codes");
			List<String> recovery = page.locator(".codes code").allInnerTexts();
			inspect(ada.press("text=Continue").page, "account");

			signOut(page);
			inspect(signInByCode(ada, "/orders").page, "factor");
			assertThat(ada.submit("code", codeOf(lost)).press("text=Not now").text())
				.isEqualTo("Orders of " + this.email);

			signOut(page);
			signInByCode(ada, "/auth/account").press("text=Use a recovery code")
				.submit("code", recovery.get(0))
				.press("text=Not now");
			assertThat(ada.text()).contains("Recovery codes left: 9");
			String bought = scan(ada.press("text=Replace the authenticator app").page);
			assertThat(bought).isNotEqualTo(lost);
			assertThat(confirmApp(ada, bought).locator(".codes code").allInnerTexts()).hasSize(10)
				.doesNotContainAnyElementsOf(recovery);
		}
	}

	@Test
	void stepUpHasAPasskeySetUpAndLaterAsksForIt() {
		try (ImpatientVisitor ada = visitor(ImpatientVisitor.Habit.BEFORE_THE_ANSWER)) {
			Page page = signInByCode(ada, "/vault").press("text=Not now").page;
			inspect(page, "set-up");
			assertThat(ada.pressTwice(page.locator("text=Use a passkey instead")).press("text=Continue").text())
				.isEqualTo("Vault");
			signOut(page);
			page.addInitScript("PublicKeyCredential.isConditionalMediationAvailable = async () => false;");
			inspect(signInByCode(ada, "/vault").page, "factor-passkey");
			assertThat(ada.press("button:text('Use a passkey')").text()).isEqualTo("Vault");
		}
	}

	private static AccountScript.Phone phoneOf(String address) {
		Visitor visitor = app.visitor();
		visitor.post("/auth/code/authorize", "email", address).submit("code", SENT.get(SENT.size() - 1).secret());
		return new AccountScript(visitor.post("/auth/factor", "action", "skip").visitor(), app.clock()).addApp();
	}

	@Test
	void personWithANewAddressPassesTheFactorsOfBothAndNoneThatWasRemoved() {
		String moved = "new-" + this.email;
		AccountScript.Phone old = phoneOf(this.email);
		AccountScript.Phone current = phoneOf(moved);
		MOVED.put(this.email, moved);
		try (ImpatientVisitor ada = visitor(ImpatientVisitor.Habit.BEFORE_THE_ANSWER)) {
			signInByCode(ada, "/orders").submit("code", old.code()).submit("code", current.code());
			assertThat(ada.press("text=Not now").text()).isEqualTo("Orders of " + moved);
			signOut(ada.page);
			signInByCode(ada, "/orders");
			app.bean(Factors.class).removeAll("code:" + moved);
			assertThat(ada.submit("code", "1").press("text=Not now").text()).isEqualTo("Orders of " + moved);
		}
	}

	@Test
	void withoutScriptsThereIsNoDeadButtonAndTheOtherWaysWork() {
		try (BrowserContext profile = Chromium.newProfile(Chromium.options().setJavaScriptEnabled(false))) {
			Page page = profile.newPage();
			page.navigate(app.url("/orders"));
			assertThat(page.isVisible("[data-provider=passkey]")).isFalse();
			page.click("[data-provider=code]");
			page.fill("#address", this.email);
			page.click("button.button");
			page.waitForSelector("#code").fill(SENT.get(SENT.size() - 1).secret());
			page.click("button.button");
			page.click("text=Not now");
			page.waitForURL(app.url("/orders"));
		}
	}

	@RestController
	static class Orders {

		@GetMapping({ "/", "/orders" })
		String orders(@AuthSession IdentitySession session) {
			return "Orders of " + session.email();
		}

		@StepUp(secondFactor = true)
		@GetMapping("/vault")
		String vault() {
			return "Vault";
		}

	}

}
