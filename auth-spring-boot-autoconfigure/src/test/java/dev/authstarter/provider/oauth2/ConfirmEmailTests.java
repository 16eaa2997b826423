package dev.authstarter.provider.oauth2;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.fixtures.RecordingMessageSender;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.User;
import dev.authstarter.message.Message;
import dev.authstarter.signin.AddressPolicy;
import dev.authstarter.signin.Identity;
import dev.authstarter.store.AuthStore;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Google proves only the addresses that it hosts, and a mailed code proves the others.
 */
class ConfirmEmailTests extends AbstractPresetTests {

	private MockOAuth2Server google;

	private int accounts;

	@Override
	protected TestApp.Builder configure() {
		return Shop.app()
			.clock(this.clock)
			.properties(site("google").byIssuer("google"))
			.properties(site("posted").byIssuer("google", "client-secret", "email-domains=example.com"))
			.properties(site("keycloak").byIssuer("keycloak"))
			.properties(site("generic").byUrls("oauth2", "authorization-uri=https://accounts.google.com/authorize"))
			.bean(AddressPolicy.class, (address, channel) -> !address.endsWith("@throwaway.example"));
	}

	@BeforeEach
	void newAccount() {
		this.google = site("google");
		this.google.idToken.put("sub", "account-" + ++this.accounts);
	}

	private Answer codePage(Visitor visitor) {
		Answer page = this.google.signIn(visitor).follow();
		assertThat(page.html().select("input[name=code]")).as(page.toString()).hasSize(1);
		return page;
	}

	private String code() {
		return this.shop.recordingMessageSender.last().code().orElseThrow();
	}

	private Answer resend(Answer page) {
		return page.submit("action", "resend");
	}

	@ParameterizedTest
	@CsvSource({ "Ann@Gmail.com,", "ann@googlemail.com,", "ann@corp.example,corp.example" })
	void hostedAddressNeedsNoCode(String email, String workspace) {
		this.google.idToken.put("email", email);
		this.google.idToken.put("hd", workspace);
		assertThat(identityFrom(this.google).email()).contains(email.toLowerCase(Locale.ROOT));
		assertThat(this.shop.recordingMessageSender.messages).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(strings = { "ann@corp.example", "ann@gmail.com.example", "ann@notgmail.com" })
	void otherAddressIsProvenByOneCodeAndThenRemembered(String email) {
		this.google.idToken.put("email", email);
		Answer page = codePage(this.ada);
		assertThat(page.html().text()).contains(email);
		assertThat(page.submit("code", "wrong").error()).isEqualTo("invalid_code");
		assertThat(this.shop.signIns).isEmpty();
		assertThat(this.ada.get(page.url()).submit("code", code()).follow().body()).isEqualTo(email);
		for (int year = 0; year < 2; year++) {
			advance(Duration.ofDays(300));
			assertThat(identityFrom(this.google).email()).contains(email);
		}
		assertThat(this.shop.recordingMessageSender.messages).extracting(Message::to).containsExactly(email);
	}

	@Test
	void handlerGetsAllThatTheProviderSaidWhileTheStoreShowsNoneOfIt() {
		String large = "r".repeat(20_000);
		this.google.tokenReply = (reply) -> {
			reply.put("refresh_token", large);
			return MockHttpServer.Response.json(reply);
		};
		Answer page = codePage(this.ada);
		List<String> stored = new ArrayList<>();
		this.app.bean(AuthStore.class).forEach((entry) -> stored.add(entry.key() + entry.value()));
		assertThat(stored).noneMatch((text) -> text.contains("access-1") || text.contains("rrrrrrrr"));
		page.submit("code", code());
		Identity identity = this.shop.lastSignIn().identity();
		assertThat(summary(identity))
			.isEqualTo("account-" + this.accounts + " | ann@example.com | Ann | https://pictures.example/ann");
		assertThat(identity.provider()).isEqualTo("google");
		assertThat(identity.claims()).containsEntry("email_verified", true);
		assertThat(identity.tokens().accessToken()).contains("access-1");
		assertThat(identity.tokens().refreshToken()).contains(large);
		assertThat(identity.tokens().expiresAt()).isPresent();
	}

	@Test
	void confirmationHoldsForOneAccountAndOneAddress() {
		codePage(this.ada).submit("code", code());
		this.google.idToken.put("email", "boss@example.com");
		codePage(this.app.visitor());
		newAccount();
		codePage(this.app.visitor());
		assertThat(this.shop.signIns).hasSize(1);
	}

	@Test
	void codeForOneAddressDoesNotProveTheNextOfTheSameFlow() {
		Answer first = codePage(this.ada);
		String code = code();
		this.google.idToken.put("email", "boss@example.com");
		this.shop.recordingMessageSender.broken = true;
		Answer second = this.google
			.comeBack(this.ada.get("/auth/google/authorize?flow=" + Answer.query(first.url()).get("flow")));
		assertThat(second.error()).isEqualTo("send_failed");
		assertThat(second.submit("code", code).error()).isEqualTo("no_code_sent");
		assertThat(this.shop.signIns).isEmpty();
		this.shop.recordingMessageSender.broken = false;
		assertThat(resend(second).submit("code", code()).follow().body()).isEqualTo("boss@example.com");
	}

	@Test
	void triesAreLimitedUntilANewCodeIsSent() {
		Answer page = codePage(this.ada);
		for (int i = 0; i < 10; i++) {
			page = page.submit("code", "wrong");
		}
		assertThat(page.submit("code", code()).error()).isEqualTo("too_many_attempts");
		assertThat(resend(page).submit("code", code()).follow().body()).isEqualTo("ann@example.com");
	}

	@Test
	void codeCountsOnlyWhenPostedInTheBrowserThatCameFromTheProvider() {
		Answer page = codePage(this.ada);
		this.ada.get(page.url() + "&action=verify&code=" + code());
		assertThat(this.app.visitor().post(page.url(), "action", "verify", "code", code()).error())
			.isEqualTo("flow_missing");
		assertThat(this.app.visitor().get("/auth/google/confirm-email").error()).isEqualTo("flow_expired");
		assertThat(this.shop.signIns).isEmpty();
	}

	@Test
	void addingGoogleToAnAccountSurvivesTheCode() {
		this.shop.signIn(this.ada, "ada@example.com");
		this.google.comeBack(this.ada.post("/auth/google/authorize")).follow().submit("code", code());
		assertThat(this.shop.lastSignIn().identity().email()).contains("ann@example.com");
		assertThat(this.shop.lastSignIn().startedBy(User.class)).isPresent();
	}

	@ParameterizedTest
	@CsvSource({ "google,ann@throwaway.example", "google,no address", "posted,ann@corp.example" })
	void disallowedAddressGetsNoCode(String provider, String email) {
		MockOAuth2Server site = site(provider);
		site.idToken.put("email", email);
		assertThat(identityFrom(site).email()).isEmpty();
		assertThat(this.shop.recordingMessageSender.messages).isEmpty();
	}

	@Test
	void genericTypeThatPointsAtGoogleIsHeldToTheSameRule() {
		MockOAuth2Server generic = site("generic");
		Answer page = this.ada.reaching("https://accounts.google.com", generic.url("")).open("/auth/generic/authorize");
		assertThat(this.shop.signIns).isEmpty();
		assertThat(page.submit("code", code()).follow().body()).isEqualTo("ann@example.com");
	}

	@Test
	void otherProvidersSendNoCodeUnlessAskedTo() {
		MockOAuth2Server keycloak = site("keycloak");
		keycloak.idToken.put("email_verified", false);
		assertThat(identityFrom(keycloak).email()).isEmpty();
		try (TestApp app = Shop.app()
			.clock(this.clock)
			.properties(keycloak.byIssuer("keycloak", "confirm-email=true"))
			.properties(this.google.byIssuer("google", "confirm-email=false"))
			.start()) {
			Shop other = app.bean(Shop.class);
			assertThat(keycloak.signIn(app.visitor())
				.follow()
				.submit("code", other.recordingMessageSender.last().secret())
				.follow()
				.body()).isEqualTo("ann@example.com");
			this.google.signIn(app.visitor());
			assertThat(other.lastSignIn().identity().email()).isEmpty();
		}
	}

	@Test
	void withoutASenderAFormerEmployeeDoesNotPassAllowedEmails() {
		try (TestApp app = TestApp.with()
			.clock(this.clock)
			.properties(this.google.byIssuer("google"))
			.properties("auth.allowed-emails=*@example.com")
			.start()) {
			assertThat(this.google.signIn(app.visitor()).error()).isEqualTo("not_allowed");
		}
	}

	@Test
	void senderOfTextsIsGivenNoEmailAddress() {
		try (TestApp app = Shop.app()
			.clock(this.clock)
			.properties(this.google.byIssuer("google"))
			.properties("auth.providers.link.mode=phone", "auth.providers.link.countries=GB")
			.start()) {
			this.google.signIn(app.visitor());
			assertThat(app.bean(Shop.class).lastSignIn().identity().email()).isEmpty();
		}
	}

	@Test
	void nothingIsRememberedBeforeMfaAndNoCodeGoesToAnAddressThatIsNotAllowed() {
		try (TestApp app = Shop.app()
			.clock(this.clock)
			.properties(this.google.byIssuer("google"))
			.properties("auth.second-factor.mode=required", "auth.allowed-emails=*@example.com")
			.start()) {
			RecordingMessageSender recordingMessageSender = app.bean(Shop.class).recordingMessageSender;
			assertThat(codePage(app.visitor()).submit("code", recordingMessageSender.last().secret()).location())
				.contains("/factor");
			codePage(app.visitor());
			this.google.idToken.put("email", "ann@other.example");
			assertThat(this.google.signIn(app.visitor()).error()).isEqualTo("not_allowed");
			assertThat(recordingMessageSender.messages).hasSize(2);
		}
	}

}
