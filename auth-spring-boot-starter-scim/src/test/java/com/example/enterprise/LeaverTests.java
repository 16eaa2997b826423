package com.example.enterprise;

import dev.authstarter.test.FakeCompany;
import jakarta.servlet.http.Cookie;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.web.context.WebApplicationContext;

import static org.assertj.core.api.Assertions.assertThat;

@SpringBootTest(properties = { "auth.connections.acme.domains=acme.example",
		"auth.connections.acme.oidc.issuer=https://login.acme.example", "auth.connections.acme.oidc.client-id=app",
		"auth.connections.acme.oidc.client-secret=unused" })
@AutoConfigureMockMvc
class LeaverTests {

	@Test
	void dismissedEmployeeLosesAccess(@Autowired WebApplicationContext context, @Autowired MockMvcTester mvc) {
		FakeCompany acme = FakeCompany.of(context, "acme");
		acme.hire("ada@acme.example", "Ada Lovelace");
		Cookie[] ada = acme.signIn("ada@acme.example", "engineers").cookies();
		assertThat(mvc.get().uri("/auth/session").cookie(ada)).bodyText().contains("Ada Lovelace");

		acme.dismiss("ada@acme.example");
		assertThat(mvc.get().uri("/auth/session").cookie(ada)).bodyText().contains("public");
		assertThat(acme.signIn("ada@acme.example").error()).hasValue("account_blocked");
	}

}
