package dev.authstarter.test.app;

import java.time.Duration;

import dev.authstarter.test.AuthRequests;
import dev.authstarter.test.SignedIn;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.annotation.Import;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

import static org.assertj.core.api.Assertions.assertThat;

@WebMvcTest(properties = { "spring.config.name=bookshop-production", "auth.second-factor.mode=optional" })
@Import(SliceTests.Vault.class)
class SecondFactorSliceTests {

	@Autowired
	MockMvcTester mvc;

	@Test
	void missingSecondFactorLeadsToTheFactorRoute() {
		Bookshop.Reader ada = new Bookshop.Reader("ada", false);
		assertThat(this.mvc.get().uri("/vault").with(AuthRequests.session(ada, SignedIn.ago(Duration.ZERO))))
			.hasStatus(401)
			.bodyText()
			.contains("/auth/factor");
	}

}
