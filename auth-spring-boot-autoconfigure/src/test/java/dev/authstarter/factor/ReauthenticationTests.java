package dev.authstarter.factor;

import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;

import dev.authstarter.fixtures.InstantProvider;
import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.fixtures.Pems;
import dev.authstarter.fixtures.RedirectingProvider;
import dev.authstarter.fixtures.User;
import dev.authstarter.provider.oauth2.MockOAuth2Server;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.SessionType;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.AuthenticatorApp;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** The page that asks a signed-in person to confirm who they are, and what it resumes. */
class ReauthenticationTests extends FactorTests {

	private static final String PAGE = AccountScript.PAGE;

	private static final String TITLE = "Confirm that it is you";

	@Override
	protected TestApp.Builder configure() {
		return base().bean(ProviderStepUpTests.Vault.class, new ProviderStepUpTests.Vault());
	}

	private void signInLongAgo() {
		byPassword(this.ada);
		advance(Duration.ofMinutes(11));
	}

	private Answer pressLink() {
		return this.ada.request("POST", "/auth/elsewhere/authorize")
			.header("Referer", this.app.url("/profile"))
			.form("redirect_to", "/orders")
			.send()
			.follow();
	}

	private static Answer confirm(Answer page) {
		assertThat(title(page)).isEqualTo(TITLE);
		return page.click("[data-provider=password]").submit("password", PASSWORD);
	}

	private static String title(Answer page) {
		return page.html().select("h1").text();
	}

	private static List<String> offered(Answer page) {
		return page.html().select("[data-provider]").eachAttr("data-provider");
	}

	/** Follows redirects until one leaves for the provider's site. */
	private Answer untilProvider(Answer first) {
		Answer answer = first;
		while (answer.location() != null && answer.location().startsWith(this.app.url("/"))) {
			answer = this.ada.get(answer.location());
		}
		assertThat(answer.location()).as(answer.toString()).startsWith("https://provider.example");
		return answer;
	}

	private Answer signInAsBob(Answer page) {
		this.app.bean(PasswordStore.class).add("bob-" + this.email, PASSWORD);
		return page.click("[data-provider=password]").submit("email", "bob-" + this.email, "password", PASSWORD);
	}

	@Test
	void pageSaysWhyAndWhichAccountAndOffersItsMethodsOnly() {
		signInLongAgo();
		Answer page = pressLink();
		assertThat(title(page)).isEqualTo(TITLE);
		assertThat(page.html().text()).contains("Before you add a sign-in method", this.email);
		assertThat(offered(page)).containsExactly("password");
		Answer form = page.click("[data-provider=password]");
		assertThat(title(form)).isEqualTo(TITLE);
		assertThat(form.html().text()).contains("Cancel").doesNotContain("Create an account");
	}

	@Test
	void pageOffersTheAccountsPasskeyAndTheMethodsOfItsOtherSessions() {
		signInAndAddPasskey();
		signedIn(this.email);
		advance(Duration.ofMinutes(11));
		assertThat(offered(this.ada.open("/vault"))).containsExactlyInAnyOrder("password", "link", "passkey");
	}

	@Test
	void linkingResumesForTheSameAccount() {
		signInLongAgo();
		Answer left = untilProvider(confirm(pressLink()));
		assertThat(this.shop.lastSignIn().startedBy()).isEmpty();
		assertThat(this.ada.get(RedirectingProvider.callback(left, "social@example.com")).location())
			.isEqualTo(this.app.url("/orders"));
		assertThat(this.shop.lastSignIn().startedBy(User.class)).contains(User.of(this.email));
	}

	@Test
	void linkingResumesWithItsAddressAndSaysWhatItIsFor() {
		signInLongAgo();
		Answer form = confirm(this.ada.post("/auth/password/register", "email", "new+" + this.email).follow()).follow();
		assertThat(title(form)).isEqualTo("Add a sign-in method");
		assertThat(form.html().select("#address").val()).isEqualTo("new+" + this.email);
		assertThat(form.html().text()).doesNotContain("Sign in", "Create account");
	}

	@Test
	void linkingThatFailsDoesNotStartAgainAsASignIn() {
		byPassword(this.ada);
		Answer left = this.ada.post("/auth/elsewhere/authorize", "redirect_to", "/profile");
		assertThat(this.ada.get(RedirectingProvider.callback(left, "")).html().select("#retry").attr("href"))
			.isEqualTo(this.app.url("/profile"));
	}

	@Test
	void cancelLeadsBackAndASecondPressAsksAgain() {
		signInLongAgo();
		assertThat(pressLink().click("#cancel").location()).isEqualTo(this.app.url("/profile"));
		pressLink();
		assertThat(this.ada.post("/auth/elsewhere/authorize").location()).startsWith(this.app.url("/auth?"));
		assertThat(who(this.ada)).isEqualTo(this.email);
	}

	@Test
	void reloadingThePageKeepsTheAction() {
		signInLongAgo();
		String url = pressLink().url();
		IntStream.range(0, 8).forEach((reload) -> this.ada.get(url));
		untilProvider(confirm(this.ada.get(url)));
	}

	@Test
	void cancelLeadsToNoForeignSite() {
		signInLongAgo();
		Answer page = this.ada.get("/auth?prompt=login&auth_reason=odd&auth_cancel=https://other.example/");
		assertThat(page.html().text()).contains("needs a recent sign-in");
		assertThat(page.click("#cancel").location()).isEqualTo(this.app.url("/"));
	}

	@Test
	void anotherPersonsSignInIsRefusedAndTheFirstCanStillGoOn() {
		signInLongAgo();
		Answer refused = signInAsBob(pressLink());
		assertThat(refused.error()).isEqualTo("another_account");
		assertThat(refused.status()).isEqualTo(403);
		assertThat(who(this.ada)).isEqualTo(this.email);
		assertThat(sessions().list("id-bob-" + this.email)).isEmpty();
		untilProvider(confirm(refused.click("#retry")));
	}

	@Test
	void personWhoSwitchesDoesNotResumeTheFirstPersonsAction() {
		signInLongAgo();
		Answer page = pressLink();
		String resume = Answer.query(page.url()).get("redirect_to");
		Answer chooser = page.click("#switch").follow();
		assertThat(title(chooser)).isEqualTo("Sign in");
		assertThat(signInAsBob(chooser).location()).isEqualTo(this.app.url("/"));
		assertThat(who(this.ada)).isEqualTo("bob-" + this.email);
		assertThat(this.ada.open(resume).url()).isEqualTo(this.app.url("/orders"));
	}

	@Test
	void deferredLinkingDoesNotResumeWithoutReauthentication() {
		signInLongAgo();
		String returnPath = Answer.query(pressLink().url()).get("redirect_to");
		assertThat(returnPath).startsWith("/auth/step-up");
		assertThat(this.ada.get(Answer.query(returnPath).get("redirect_to")).location())
			.isEqualTo(this.app.url("/orders"));
	}

	@Test
	void pageThatWasLeftOpenNeitherNamesNorStopsAnybodyAfterASignOut() {
		signInLongAgo();
		Answer page = this.ada.open("/vault");
		String again = page.html().expectFirst("#cancel").attr("href").replace("&action=cancel", "");
		this.ada.post("/auth/logout");
		assertThat(this.ada.copy().open(again).body()).doesNotContain(this.email);
		assertThat(this.ada.get("/auth/instant/authorize?user=bob").location()).isEqualTo(this.app.url("/"));
	}

	@Test
	void recordWithNoSubjectIsRecognizedByItsIdentity() {
		try (TestApp counting = TestApp.with(ProviderStepUpTests.Vault.class)
			.bean(SessionTypes.class, SessionTypes.of(Visits.class))
			.bean(Provider.class, new InstantProvider())
			.bean(SignInHandler.class, (signIn) -> SignInResult.session(new Visits(UUID.randomUUID().toString())))
			.start()) {
			Visitor visitor = counting.visitor();
			visitor.get("/auth/instant/authorize");
			counting.clock().advance(Duration.ofMinutes(11));
			String button = visitor.open("/vault").html().expectFirst("[data-provider]").attr("href");
			assertThat(visitor.copy().open(button + "&user=bob").error()).isEqualTo("another_account");
			assertThat(visitor.open(button).body()).isEqualTo("open");
		}
	}

	@Test
	void sessionThatWasSwitchedToAnotherAccountIsToldSoAndDoesNotLoop() {
		byPassword(this.ada);
		this.ada.post("/public/as", "email", "customer@example.com");
		Answer page = this.ada.open("/vault");
		assertThat(page.html().text()).contains("customer@example.com", "without signing in to it")
			.doesNotContain(this.email);
		assertThat(page.click("[data-provider=password]").submit("email", this.email, "password", PASSWORD).error())
			.isEqualTo("another_account");
	}

	@Test
	void providerThatKeepsAnsweringWithAnOldSignInEndsOnAPageThatSaysSo() {
		try (MockHttpServer server = new MockHttpServer()) {
			MockOAuth2Server corp = new MockOAuth2Server(server, "corp", this.app.clock());
			try (TestApp own = base().clock(this.app.clock()).properties(corp.byIssuer("oidc")).start()) {
				Visitor visitor = own.visitor();
				corp.idToken.put("auth_time", own.clock().instant().getEpochSecond() - 3600);
				corp.signIn(visitor);
				Answer page = visitor.post(PAGE, "action", "totp-begin").follow();
				assertThat(corp.comeBack(page.click("[data-provider=corp]")).follow().html().text())
					.contains("did not ask you to sign in again");
			}
		}
	}

	@Test
	void pageWorksWithNoStore() {
		try (TestApp stateless = TestApp.with(ProviderStepUpTests.Vault.class)
			.bean(Provider.class, new InstantProvider())
			.properties("auth.store.type=none", "auth.keys.private-key=" + Pems.generate("EC", 256))
			.start()) {
			Visitor visitor = stateless.visitor();
			visitor.get("/auth/instant/authorize");
			stateless.clock().advance(Duration.ofMinutes(11));
			Answer page = visitor.open("/vault");
			assertThat(page.html().text()).contains(TITLE, "ada@example.com");
			assertThat(page.click("[data-provider=instant]").follow().body()).isEqualTo("open");
		}
	}

	@Test
	void setUpResumesWithTheKeyThatWasScanned() {
		byPassword(this.ada);
		Answer setUp = this.ada.post(PAGE, "action", "totp-begin");
		AuthenticatorApp scanned = new AuthenticatorApp(setUp.html().select("a.secret").attr("href"), this.app.clock());
		advance(Duration.ofMinutes(11));
		Answer page = setUp.submit("code", scanned.code()).follow();
		assertThat(page.html().text()).contains("two-step sign-in needs a recent sign-in");
		Answer resumed = confirm(page).follow();
		assertThat(resumed.html().select("a.secret").attr("href")).isEqualTo(scanned.uri());
		assertThat(resumed.submit("code", scanned.code()).html().select(".codes li")).hasSize(10);
	}

	@Test
	void keyFromAnotherBrowserIsNeverResumed() {
		Visitor thief = byPassword(this.app.visitor()).visitor();
		String known = accountOf(thief).act("totp-begin").json().get("uri").asString();
		advance(Duration.ofMinutes(11));
		String link = thief.post(PAGE, "action", "totp-begin").location();
		byPassword(this.ada).visitor().open(Answer.query(link).get("redirect_to"));
		assertThat(this.account.act("totp-begin").json().get("uri").asString()).isNotEqualTo(known);
	}

	@Test
	void renamingResumes() {
		SoftPasskey passkey = signInAndAddPasskey();
		advance(Duration.ofMinutes(11));
		Answer done = confirm(
				this.ada.post(PAGE, "action", "passkey-rename", "id", passkey.id, "name", "Laptop").follow())
			.follow();
		assertThat(done.html().text()).contains("Laptop", "was renamed");
	}

	@Test
	void endingOtherSessionsNeedsARecentSignIn() {
		signInLongAgo();
		Visitor owner = byPassword(this.app.visitor()).visitor();
		for (String action : List.of("sign-out", "sign-out-others", "app-remove")) {
			assertThat(this.account.act(action, "id", claims(owner).get("sid").asString()).error())
				.isEqualTo("insufficient_user_authentication");
		}
		Answer asked = confirm(this.ada.post(PAGE, "action", "sign-out-others").follow()).follow();
		assertThat(who(owner)).isEqualTo(this.email);
		asked.submit();
		assertThat(who(owner)).isEqualTo("nobody");
	}

	@Test
	void oldSessionCanStillEndItself() {
		signInLongAgo();
		this.account.act("sign-out", "id", claims(this.ada).get("sid").asString());
		assertThat(who(this.ada)).isEqualTo("nobody");
	}

	@SessionType("visits")
	record Visits(String latest) {
	}

}
