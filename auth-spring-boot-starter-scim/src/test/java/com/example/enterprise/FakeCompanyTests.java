package com.example.enterprise;

import java.util.List;

import dev.authstarter.account.Accounts;
import dev.authstarter.scim.Directory;
import dev.authstarter.scim.DirectoryGroup;
import dev.authstarter.scim.DirectoryUser;
import dev.authstarter.test.FakeCompany;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.web.context.WebApplicationContext;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

@SpringBootTest(properties = { "auth.connections.acme.domains=acme.example",
		"auth.connections.acme.oidc.issuer=https://login.acme.example", "auth.connections.acme.oidc.client-id=app",
		"auth.connections.acme.oidc.client-secret=unused" })
@AutoConfigureMockMvc
class FakeCompanyTests {

	@Autowired
	WebApplicationContext context;

	@Test
	void groupsRenamesAndReinstatementReachTheDirectoryAndTheListener(@Autowired Directory directory,
			@Autowired Accounts accounts) {
		FakeCompany acme = FakeCompany.of(this.context, "acme");
		acme.hire("bob@acme.example", "Bob");
		acme.signIn("bob@acme.example").cookies();
		acme.addToGroup("bob@acme.example", "Sales");
		acme.addToGroup("bob@acme.example", "Board");
		acme.removeFromGroup("bob@acme.example", "Sales");
		acme.rename("bob@acme.example", "robert@acme.example");
		acme.dismiss("robert@acme.example");
		assertThatExceptionOfType(AssertionError.class).isThrownBy(() -> acme.signIn("robert@acme.example").cookies())
			.withMessageContaining("account_blocked");
		acme.reinstate("robert@acme.example");
		assertThat(FakeCompany.of(this.context, "acme").signIn("robert@acme.example").error()).isEmpty();
		DirectoryUser robert = directory.findUserByName("acme", "Robert@acme.example").orElseThrow();
		assertThat(directory.groupsOf(robert)).extracting(DirectoryGroup::displayName).containsExactly("Board");
		assertThat(robert.subjects()).hasSize(1);
		String subject = robert.subjects().get(0);
		acme.delete("robert@acme.example");
		assertThat(accounts.export(subject)).doesNotContainKey("identities");
	}

	@Test
	void mistakesAreNamed(@Autowired Customers customers) {
		assertThatIllegalArgumentException().isThrownBy(() -> FakeCompany.of(this.context, "nobody"))
			.withMessageContaining("no connection 'nobody'");
		FakeCompany acme = FakeCompany.of(this.context, "acme");
		assertThatIllegalArgumentException().isThrownBy(() -> acme.dismiss("eve@acme.example"))
			.withMessageContaining("has not been hired");
		acme.hire("eve@acme.example", "Eve");
		assertThatExceptionOfType(AssertionError.class).isThrownBy(() -> acme.hire("eve@acme.example", "Eve"))
			.withMessageContaining("409");
		assertThatIllegalArgumentException()
			.isThrownBy(() -> customers.add("globex", List.of("globex.example"), "<x/>"))
			.withMessageContaining("auth-spring-boot-starter-saml");
	}

}
