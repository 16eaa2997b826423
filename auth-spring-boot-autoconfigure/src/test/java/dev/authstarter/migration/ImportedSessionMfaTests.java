package dev.authstarter.migration;

import java.io.IOException;
import java.nio.file.Path;

import dev.authstarter.support.AccountScript;
import dev.authstarter.support.AuthenticatorApp;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

/** OpenAuth has no MFA, so imported sessions are single-factor. */
class ImportedSessionMfaTests {

	private final MigratedApp migratedApp = new MigratedApp();

	private final OpenAuthFile file = new OpenAuthFile(this.migratedApp.clock);

	@TempDir
	Path directory;

	@ParameterizedTest
	@CsvSource({ "required,400", "optional,200" })
	void importedSessionRefreshesOnlyIfMfaIsNotRequired(String mode, int status) throws IOException {
		String token = this.file.token("ada");
		try (TestApp node = this.migratedApp.node(this.file.in(this.directory), "auth.second-factor.mode=" + mode)
			.start()) {
			assertThat(MigratedApp.refresh(node, token).status()).isEqualTo(status);
		}
	}

	@Test
	void sessionImportedAfterMfaEnrollmentCannotRefresh() throws Exception {
		String record = OpenAuthFile.record("id-ada@example.com");
		String token = this.file.token(OpenAuthFile.computed(record), record);
		try (TestApp node = this.migratedApp.node("auth.second-factor.mode=optional", "auth.providers.code=").start()) {
			Visitor ada = node.visitor();
			ada.post("/code/authorize", "email", "ada@example.com")
				.submit("code", this.migratedApp.recordingMessageSender.last().secret());
			String uri = AccountScript.call(ada, "/account", "totp-begin").json().get("uri").asString();
			AccountScript.call(ada, "/account", "totp-confirm", "code", new AuthenticatorApp(uri, node.clock()).code());
		}
		try (TestApp node = this.migratedApp.node(this.file.in(this.directory), "auth.second-factor.mode=optional")
			.start()) {
			assertThat(MigratedApp.refresh(node, token).error()).isEqualTo("invalid_grant");
		}
	}

}
