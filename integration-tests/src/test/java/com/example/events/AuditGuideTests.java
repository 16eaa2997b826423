package com.example.events;

import dev.authstarter.docs.Guide;
import dev.authstarter.docs.Inbox;
import dev.authstarter.message.MessageSender;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Runs the settings in docs/guides/audit.md and the listener in docs/reference/events.md.
 */
@ExtendWith(OutputCaptureExtension.class)
class AuditGuideTests {

	@Test
	void wrongSecondFactorIsLoggedAndReachesTheListener(CapturedOutput output) {
		Inbox inbox = new Inbox();
		try (TestApp app = new Guide("guides/audit").app(SecurityAlerts.class)
			.bean(MessageSender.class, inbox)
			.properties("auth.providers.code=", "auth.second-factor.mode=optional")
			.start()) {
			AccountScript.Phone phone = new AccountScript(
					inbox.signIn(app.visitor().open("/auth"), "ada@example.com").visitor(), app.clock())
				.addApp();

			inbox.signIn(app.visitor().open("/auth"), "ada@example.com")
				.follow()
				.submit("code", phone.app().code(-100));

			assertThat(output).containsOnlyOnce("Wrong second factor for code:ada@example.com")
				.containsPattern("type=factor_failed time=\\S+ outcome=failure subject=code:ada@example.com");
		}
	}

}
