package dev.authstarter.hardening;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.GreenMailUtil;
import com.icegreen.greenmail.util.ServerSetup;
import dev.authstarter.fixtures.InstantProvider;
import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.internal.Json;
import dev.authstarter.provider.oauth2.MockOAuth2Server;
import dev.authstarter.session.IdentitySession;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.Sessions;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.signin.internal.completion.DefaultSignInHandler;
import dev.authstarter.store.StoreKey;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.web.util.UriUtils;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

/**
 * One text that means something in each of our output languages goes in by every door.
 */
@ExtendWith(OutputCaptureExtension.class)
class OutputEscapingTests {

	private static final String LINE = "\"'><b id=planted>[[${6*7}]]__${6*7}__{0}%s' OR '1'='1'; --*{a}";

	private static final String TEXT = "\r\nPlanted: 1\r\n\u2028" + LINE;

	private static final GreenMail SMTP = new GreenMail(new ServerSetup(0, "127.0.0.1", "smtp").dynamicPort());

	private static final MockHttpServer SERVER = new MockHttpServer();

	private static final TestClock CLOCK = new TestClock();

	private static final MockOAuth2Server CORP = new MockOAuth2Server(SERVER, "corp", CLOCK);

	private static TestApp app;

	private final Visitor ada = app.visitor();

	@BeforeAll
	static void start(@TempDir Path store) {
		SMTP.start();
		SignInHandler handler = (signIn) -> signIn.parameters().containsKey("reject")
				? SignInResult.reject(signIn.parameters().get("reject"))
				: new DefaultSignInHandler(List::of).handle(signIn);
		app = TestApp.with()
			.clock(CLOCK)
			.bean(Provider.class, new InstantProvider())
			.bean(SignInHandler.class, handler)
			.properties("auth.store.type=embedded", "auth.store.path=" + store, "auth.issuer.enabled=true",
					"auth.providers.link=", "auth.providers.code=", "auth.providers.password=",
					"auth.keys.algorithm=ES256", "auth.session.cookie.same-site=strict", "auth.ui.pages.change=/change",
					"spring.mail.host=127.0.0.1", "spring.mail.port=" + SMTP.getSmtp().getPort(),
					"auth.messages.from=hello@example.com")
			.properties(CORP.byIssuer("oidc"))
			.start();
	}

	@AfterAll
	static void stop() {
		app.close();
		SERVER.close();
		SMTP.stop();
	}

	@AfterEach
	void noLogLineWasForged(CapturedOutput log) {
		assertThat(log.getAll()).doesNotContain("\nPlanted", "\u2028");
	}

	private static Answer inert(Answer answer) {
		assertThat(answer.status()).as(answer.toString()).isNotEqualTo(500);
		assertThat(answer.html().select("#planted")).as(answer.url()).isEmpty();
		assertThat(answer.body()).doesNotContain("planted>42", "planted&gt;42", "]]42");
		assertThat(answer.header("Planted")).isNull();
		return answer;
	}

	@ParameterizedTest
	@ValueSource(strings = { "link/authorize", "code/authorize", "password/authorize", "password/register" })
	void formsShowItAsTyped(String step) {
		String url = "/auth/" + step;
		assertThat(inert(this.ada.post(url, "email", TEXT, "password", TEXT)).html().select("[name=email]").val())
			.isEqualTo(TEXT);
		assertThat(inert(this.ada.get(url + "?login_hint=" + Visitor.encode(LINE))).html().select("[name=email]").val())
			.isEqualTo(LINE);
	}

	@Test
	void otherPagesShowItAsTyped() {
		assertThat(inert(this.ada.post("/auth/instant/authorize", "reject", LINE)).html().text()).contains(LINE);
		Answer repost = inert(this.ada.post("/auth/corp/callback", LINE, TEXT));
		assertThat(repost.html().select("input").first().attr("name")).isEqualTo(LINE);
		String target = "?redirect_to=" + Visitor.encode("/" + LINE);
		inert(this.ada.get("/auth" + target + "&note=" + Visitor.encode(TEXT)));
		inert(this.ada.get("/auth/logout" + target));
		String onwards = inert(this.ada.get("/auth/instant/authorize" + target)).html().select("a.button").attr("href");
		assertThat(UriUtils.decode(onwards, StandardCharsets.UTF_8)).isEqualTo(app.url("/" + LINE));
	}

	@Test
	void redirectsCarryItAsOneValue() {
		String text = TEXT + "&code=planted#";
		assertThat(Answer.query(inert(this.ada.post("/auth/corp/authorize", "login_hint", text)).location()))
			.containsEntry("login_hint", text);
		assertThat(Answer.query(inert(this.ada.post("/auth/password/change", "email", text)).location()))
			.containsEntry("claims", Json.write(Map.of("email", text)));
		assertThat(Answer.query(inert(OAuthApp.of(app).authorize("state", "s" + text, "scope", TEXT)).location()))
			.containsEntry("state", "s" + text)
			.doesNotContainKey("code");
	}

	@Test
	void logsKeepItOnOneLine(CapturedOutput log) {
		OAuthApp client = OAuthApp.of(app);
		inert(this.ada.get("/auth?provider=" + Visitor.encode(TEXT)));
		inert(client.authorize("client_id", TEXT));
		inert(client.authorize("redirect_uri", TEXT));
		for (String field : List.of("error", "iss")) {
			String state = Answer.query(this.ada.get("/auth/corp/authorize").location()).get("state");
			inert(this.ada.post("/auth/corp/callback", "state", state, field, TEXT));
		}
		assertThat(log.getAll().lines().filter((line) -> line.contains("??Planted: 1???" + LINE))).hasSize(5);
	}

	@Test
	void mailHasNothingOfIt() {
		this.ada.post("/auth/link/authorize", "email", "o'brien&{0}@example.com", "subject", TEXT, "name", TEXT, "link",
				LINE);
		assertThat(GreenMailUtil.getWholeMessage(SMTP.getReceivedMessages()[0])).contains("To: o'brien&{0}@example.com")
			.doesNotContainIgnoringCase("planted");
	}

	@ParameterizedTest
	@ValueSource(strings = { TEXT, "%", "*", "a\0b", "ADA", "ada " })
	void storeKeepsItAsOneSubject(String text) {
		Sessions sessions = app.bean(Sessions.class);
		String other = sessions.create(new IdentitySession("corp", "ada", null, null));
		CORP.idToken.putAll(Map.of("sub", text, "name", TEXT));
		CORP.signIn(this.ada);
		assertThat(this.ada.fetch("/auth/session").json().at("/properties/name").asString()).isEqualTo(TEXT);
		assertThat(sessions.list("corp:" + text)).extracting(SessionInfo::subject).containsExactly("corp:" + text);
		sessions.revoke(text);
		sessions.revokeAll("corp:" + text);
		assertThat(sessions.list("corp:" + text)).isEmpty();
		assertThat(sessions.verify(other)).isPresent();
	}

	/** Every store builds its SQL values and Redis keys from these parts alone. */
	@ParameterizedTest
	@ValueSource(strings = { "a:b", "{a}", "a*", "a%", "a'", "a b", "a\n", "\u00e9" })
	void storeKeyRefusesIt(String text) {
		assertThatIllegalArgumentException().isThrownBy(() -> new StoreKey(text, "b", "c"));
		assertThatIllegalArgumentException().isThrownBy(() -> new StoreKey("a", text, "c"));
		assertThatIllegalArgumentException().isThrownBy(() -> new StoreKey("a", "b", text));
	}

}
