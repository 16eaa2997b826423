package com.example.support;

import com.example.User;
import dev.authstarter.docs.Guide;
import dev.authstarter.docs.Inbox;
import dev.authstarter.message.MessageSender;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

import static org.assertj.core.api.Assertions.assertThat;

/** Runs the examples of the impersonation guide. */
class ImpersonationGuideTests {

	@Test
	void staffViewAsACustomerAndReturnThroughTheBanner() {
		Inbox inbox = new Inbox();
		SignInHandler handler = (signIn) -> SignInResult.session(new User(signIn.identity().email().orElseThrow()));
		try (TestApp app = TestApp.with(SupportController.class, ImpersonationAdvice.class, Home.class)
			.bean(MessageSender.class, inbox)
			.bean(SignInHandler.class, handler)
			.bean(SessionTypes.class, SessionTypes.of(User.class))
			.properties("auth.providers.code=", "spring.thymeleaf.prefix=classpath:/com/example/support/")
			.start()) {
			Visitor bob = inbox.signIn(app.visitor().open("/auth"), "bob@example.com").visitor();
			Visitor ada = inbox.signIn(app.visitor().open("/auth"), "ada@staff.example.com").visitor();
			assertThat(viewAs(bob, "eve@example.com").status()).isEqualTo(403);
			assertThat(viewAs(ada, "root@staff.example.com").status()).isEqualTo(403);
			Answer home = viewAs(ada, "bob@example.com").follow();
			assertThat(home.html().text()).contains("You are viewing as bob@example.com");
			Guide.picture("impersonation", ada.post("/"));
			assertThat(home.submit().follow().html().select("form")).isEmpty();
			assertThat(ada.fetch("/auth/session").json().path("subject").asString()).isEqualTo("ada@staff.example.com");
		}
	}

	private static Answer viewAs(Visitor visitor, String email) {
		return visitor.post("/support/view-as", "email", email, "reason", "Ticket 4711");
	}

	@Controller
	static class Home {

		@GetMapping("/")
		String home() {
			return "home";
		}

	}

}
