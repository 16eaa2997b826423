package dev.authstarter.provider.springsecurity;

import dev.authstarter.fixtures.ExistingApp;
import dev.authstarter.fixtures.UserTable;
import dev.authstarter.session.SessionContext;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;

import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** A user without an email address recognises their account by its user name. */
class UserNameDisplayTests {

	@Test
	void accountPageAndAuthenticatorAppShowTheUserNameButNotAfterASwitchToAnotherUser() {
		try (TestApp app = ExistingApp.app(Switch.class)
			.bean(UserDetailsService.class, new UserTable().put("ada").put("grace"))
			.properties("auth.second-factor.mode=optional")
			.start()) {
			Visitor ada = ExistingApp.signedIn(app, "ada");
			assertThat(ada.get(AccountScript.PAGE).html().select(".lead bdi").text()).isEqualTo("ada");
			assertThat(ada.post(AccountScript.PAGE, "action", "totp-begin")
				.follow()
				.html()
				.select("a.secret")
				.attr("href")).startsWith("otpauth://totp/localhost:ada?");

			ada.post("/switch");
			assertThat(ada.fetch("/who").json().required("name").asString()).isEqualTo("grace");
			Answer page = ada.get(AccountScript.PAGE);
			assertThat(page.status()).isEqualTo(200);
			assertThat(page.html().select(".lead bdi")).isEmpty();
		}
	}

	@RestController
	record Switch(SessionContext context, SpringSecurityUsers users) {

		@PostMapping("/switch")
		void toGrace() {
			this.context.replace(this.users.findSession("login", "grace").orElseThrow());
		}

	}

}
