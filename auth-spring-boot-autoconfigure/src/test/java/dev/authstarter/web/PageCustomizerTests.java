package dev.authstarter.web;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.SignInPolicy;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.web.PageContext.Directive;
import dev.authstarter.web.PageContext.Slot;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class PageCustomizerTests extends ShopTests {

	private static final String VENDOR = "https://captcha.example";

	private static final String EMAIL = "ada@example.com";

	private volatile PageCustomizer customizer = PageCustomizerTests::addCaptcha;

	private volatile boolean enforced;

	@Override
	protected TestApp.Builder configure() {
		return Shop.app()
			.properties("auth.providers.code=", "auth.providers.password=")
			.bean(PageCustomizer.class, (page) -> this.customizer.customize(page))
			.bean(SignInPolicy.class, new SignInPolicy() {

				@Override
				public void beforeSend(Flow flow, String address) {
					if (PageCustomizerTests.this.enforced && !"solved".equals(flow.request().getParameter("captcha"))) {
						throw new SignInException("captcha_failed", "The CAPTCHA was not solved");
					}
				}

			});
	}

	@BeforeEach
	void reset() {
		this.customizer = PageCustomizerTests::addCaptcha;
		this.enforced = false;
	}

	private static void addCaptcha(PageContext page) {
		page.model().put("siteKey", "<key>");
		page.addSection(Slot.MESSAGE_FORM, "test-captcha").allow(Directive.FRAME, VENDOR);
	}

	private Answer requestPage(String path) {
		Answer page = this.ada.get("/auth/" + path);
		return path.endsWith("register")
				? page.submit("email", EMAIL, "password", "long enough", "repeat", "long enough", "captcha", "solved")
				: page.submit("email", EMAIL, "captcha", "solved");
	}

	@ParameterizedTest
	@ValueSource(strings = { "link/authorize", "code/authorize", "password/register", "password/change" })
	void messageFormSectionIsInTheFirstFormAndTheResendForm(String path) {
		Answer first = this.ada.get("/auth/" + path);
		assertThat(first.html().select("form .captcha").eachAttr("data-site-key")).containsExactly("<key>");
		assertThat(first.header("Content-Security-Policy")).contains("; frame-src " + VENDOR + ";",
				"'nonce-" + first.html().select("form script").attr("nonce") + "'");
		assertThat(requestPage(path).html().select("form:has(.captcha) button").eachAttr("class"))
			.containsExactly("text-button");
	}

	@ParameterizedTest
	@ValueSource(strings = { "link/authorize", "code/authorize", "password/register", "password/change" })
	void resendWhenPolicyRejectsTheFieldThenShowsItAgainAndSendsNothing(String path) {
		this.enforced = true;
		Answer sent = requestPage(path);
		assertThat(this.shop.recordingMessageSender.messages).hasSize(1);
		advance(Duration.ofMinutes(2));
		Answer refused = resend(sent, "wrong");
		assertThat(refused.html().select("[data-error=captcha_failed]")).hasSize(1);
		assertThat(this.shop.recordingMessageSender.messages).hasSize(1);
		resend(refused, "solved");
		assertThat(this.shop.recordingMessageSender.messages).hasSize(2);
	}

	private Answer resend(Answer page, String captcha) {
		Element form = page.html().expectFirst("form:has(.captcha)");
		List<String> fields = new ArrayList<>(List.of("captcha", captcha));
		for (Element input : form.select("input[name]:not(.captcha)")) {
			fields.addAll(List.of(input.attr("name"), input.val()));
		}
		return this.ada.post(form.attr("action"), fields.toArray(String[]::new));
	}

	@Test
	void linkByGetWhenPolicyRejectsThenShowsTheFormWithTheField() {
		this.enforced = true;
		Answer refused = this.ada.get("/auth/link/authorize?email=" + EMAIL);
		assertThat(refused.html().select("form .captcha")).hasSize(1);
		assertThat(this.shop.recordingMessageSender.messages).isEmpty();
	}

	@Test
	void sourceOfASectionThatIsNotRenderedIsNotAllowed() {
		Answer page = this.ada.get("/auth/password/authorize");
		assertThat(page.html().select(".captcha")).isEmpty();
		assertThat(page.header("Content-Security-Policy")).doesNotContain(VENDOR);
	}

	@ParameterizedTest
	@CsvSource({ "HEAD, head", "FORM, form", "CONTENT, .card", "BODY_END, body" })
	void sectionIsRenderedOnceInItsSlot(Slot slot, String parent) {
		this.customizer = (page) -> page.addSection(slot, "test-marker");
		Document html = this.ada.get("/auth/password/authorize").html();
		assertThat(html.select(".marker").eachAttr("content")).containsExactly("password");
		assertThat(html.select(parent + " > .marker")).hasSize(1);
	}

	@Test
	void customizerCannotReplaceTheNonce() {
		this.customizer = (page) -> page.model().put("nonce", "fixed");
		Answer page = this.ada.get("/auth");
		assertThat(page.header("Content-Security-Policy"))
			.contains("'nonce-" + page.html().select("style").attr("nonce") + "'")
			.doesNotContain("fixed");
	}

	@ParameterizedTest
	@ValueSource(strings = { "'self'", "https://*.example.com", "wss://example.com:8443/a/b.js" })
	void allowAddsTheSourceToItsDirective(String source) {
		this.customizer = (page) -> page.allow(Directive.CONNECT, source);
		assertThat(this.ada.get("/auth").header("Content-Security-Policy")).contains("; connect-src " + source + ";");
	}

	@ParameterizedTest
	@ValueSource(strings = { "", "*", "https:", "https://*", "data:", "'unsafe-inline'", "'self' 'unsafe-eval'",
			"https://a.example; script-src *", "https://a.example/;base-uri", "https://a.example/,x",
			"https://a.example\n" })
	void allowWhenSourceIsNotOneUrlThenThrows(String source) {
		AtomicReference<PageContext> seen = new AtomicReference<>();
		this.customizer = seen::set;
		this.ada.get("/auth");
		PageContext page = seen.get();
		assertThatIllegalArgumentException().isThrownBy(() -> page.allow(Directive.SCRIPT, source));
		assertThatIllegalArgumentException()
			.isThrownBy(() -> page.addSection(Slot.HEAD, "test-marker").allow(Directive.SCRIPT, source));
	}

}
