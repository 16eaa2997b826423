package com.example;

import java.util.Map;

import dev.authstarter.docs.Guide;
import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.Connections;
import dev.authstarter.support.Answer;
import dev.authstarter.support.CompanyServer;
import dev.authstarter.support.ScimClient;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

class EnterpriseGuideTests {

	@Test
	void guidesSettingsSendEachDomainToItsIdentityProvider() {
		try (CompanyServer company = new CompanyServer(new TestClock());
				TestApp app = new Guide("guides/enterprise-sso")
					.configure(TestApp.with(), 0, Map.of("https://login.globex.example", company.issuer("globex")))
					.properties("GLOBEX_SECRET=secret", "ACME_SCIM_TOKEN=" + "t".repeat(32))
					.start()) {
			Answer form = Guide.picture("sso", app.visitor().open("/auth"));
			assertThat(company.answer(form.submit("email", "ada@globex.example"), "7", "ada@globex.example")
				.visitor()
				.fetch("/auth/session")
				.body()).contains("org-globex:7");
			assertThat(app.visitor().get("/auth/org-acme/metadata").body())
				.contains(app.url("/auth/org-acme/callback"));
			assertThat(new ScimClient(app.visitor(), "/auth/scim/acme", "t".repeat(32)).get("/Users").status())
				.isEqualTo(200);
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "okta", "entra-id", "google-workspace" })
	void vendorGuidesSettingsAreAConnection(String vendor) {
		try (TestApp app = new Guide("guides/" + vendor).app()
			.properties("ACME_SECRET=secret", "ACME_SCIM_TOKEN=" + "t".repeat(32))
			.start()) {
			assertThat(app.bean(Connections.class).findByEmail("ada@acme.example").map(Connection::id))
				.hasValue("acme");
		}
	}

}
