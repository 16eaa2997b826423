package dev.authstarter.browser;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import dev.authstarter.message.Message;
import dev.authstarter.message.MessageSender;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;

import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** A form that is sent after its session has ended. */
class EndedSessionFormTests {

	@Test
	void pageSaysWhatHappenedAndLeadsThroughSignInBackToTheForm() {
		List<Message> sent = new CopyOnWriteArrayList<>();
		try (BrowserContext profile = Chromium.newProfile();
				TestApp app = TestApp.with(Notes.class)
					.bean(MessageSender.class, sent::add)
					.properties("auth.providers.code=")
					.start()) {
			Page page = profile.newPage();
			page.navigate(app.url("/notes?draft=7"));
			signIn(page, sent);
			app.clock().advance(Duration.ofDays(8));

			page.click("#save");

			assertThat(page.locator("[role=alert]").innerText()).contains("the form was not accepted");
			page.click("#retry");
			signIn(page, sent);
			assertThat(page.url()).isEqualTo(app.url("/notes?draft=7"));
		}
	}

	private static void signIn(Page page, List<Message> sent) {
		page.fill("input[name=email]", "ada@example.com");
		page.keyboard().press("Enter");
		page.locator("input[name=code]").waitFor();
		page.fill("input[name=code]", sent.get(sent.size() - 1).secret());
		page.keyboard().press("Enter");
		page.locator("#save").waitFor();
	}

	@RestController
	static class Notes {

		@RequestMapping(path = "/notes", produces = "text/html")
		String notes() {
			return "<form method=post action=/notes><button id=save>Save</button></form>";
		}

	}

}
