package dev.authstarter.issuer;

import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;

import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** Single sign-on maps nothing outside the base path. */
class SsoRoutesTests extends AbstractSsoTests {

	@Override
	protected TestApp.Builder configure() {
		return issuer(AccountPicker.class);
	}

	@Test
	void applicationMayHaveItsOwnSelectAccountPage() {
		this.ada.get("/auth/instant/authorize?user=ada");
		assertThat(this.ada.get("/select-account").body()).isEqualTo("own page");
	}

	@RestController
	static class AccountPicker {

		@RequestMapping(path = "/select-account", method = { RequestMethod.GET, RequestMethod.POST })
		String page() {
			return "own page";
		}

	}

}
