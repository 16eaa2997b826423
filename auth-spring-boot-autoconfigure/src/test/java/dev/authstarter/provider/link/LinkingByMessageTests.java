package dev.authstarter.provider.link;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

/** Adding a link or code address to an account never makes a second account. */
class LinkingByMessageTests extends ShopTests {

	@Override
	protected TestApp.Builder configure() {
		return Shop.app().properties("auth.providers.code.type=code");
	}

	@BeforeEach
	void signIn() {
		this.shop.signIn(this.ada, "ada@example.com");
		this.shop.signIns.clear();
	}

	private String askForLink() {
		this.ada.post("/auth/link/authorize", "email", "work@example.com");
		return this.shop.recordingMessageSender.last().secret();
	}

	@Test
	void linkOpenedInAnotherBrowserSaysWhereToOpenItAndStillWorksThere() {
		String link = askForLink();
		Visitor phone = this.app.visitor();
		Answer page = phone.get(link);
		assertThat(phone.post(link).error()).isEqualTo("wrong_browser");
		assertThat(page.html().text()).contains("Open this link in the browser where you asked for it");
		assertThat(this.shop.signIns).isEmpty();
		this.ada.get(link);
		assertThat(this.shop.lastSignIn().startedBy(User.class)).isPresent();
	}

	@Test
	void linkOpenedAfterTheSessionEndedSignsNobodyIn() {
		String link = askForLink();
		sessions().revokeAll("id-ada@example.com");
		Answer page = this.ada.get(link);
		assertThat(this.shop.signIns).isEmpty();
		assertThat(page.error()).isEqualTo("linking_session_ended");
		assertThat(page.html().text()).contains("nothing was added");
	}

	@Test
	void codeTypedAfterTheSessionEndedSignsNobodyIn() {
		Answer form = this.ada.post("/auth/code/authorize", "email", "work@example.com");
		sessions().revokeAll("id-ada@example.com");
		assertThat(form.submit("code", this.shop.recordingMessageSender.last().secret()).error())
			.isEqualTo("linking_session_ended");
		assertThat(this.shop.signIns).isEmpty();
	}

	@Test
	void signInAfterTheSessionEndedIgnoresTheLinkingThatWasLeftOver() {
		askForLink();
		sessions().revokeAll("id-ada@example.com");
		assertThat(this.shop.signIn(this.ada, "bob@example.com").follow().body()).isEqualTo("bob@example.com");
	}

	@ParameterizedTest
	@ValueSource(strings = { "link", "code" })
	void pagesAndMessageDoNotSpeakOfSigningIn(String provider) {
		Answer form = this.ada.post("/auth/" + provider + "/authorize");
		assertThat(form.html().select("h1").text()).isEqualTo("Add a sign-in method");
		Answer sent = form.submit("email", "work@example.com");
		assertThat(form.html().text() + sent.html().text()).doesNotContain("Sign in", "signs you in", "sign-in link");
		assertThat(this.shop.recordingMessageSender.last().purpose().name()).isEqualTo("ADD_METHOD");
	}

	@Test
	void prefetchedLinkAsksToAddTheAddress() {
		Answer page = this.ada.request("GET", askForLink()).header("Sec-Purpose", "prefetch").send();
		assertThat(page.html().text()).contains("Add a sign-in method", "work@example.com")
			.doesNotContainIgnoringCase("sign in");
		page.submit();
		assertThat(this.shop.lastSignIn().startedBy(User.class)).isPresent();
	}

}
