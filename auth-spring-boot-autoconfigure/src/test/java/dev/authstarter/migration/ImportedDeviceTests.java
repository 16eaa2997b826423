package dev.authstarter.migration;

import java.nio.file.Path;
import java.util.List;

import dev.authstarter.session.Sessions;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/** An imported refresh token is one of its owner's devices. */
class ImportedDeviceTests {

	private static final String EMAIL = "ada@example.com";

	private final MigratedApp migratedApp = new MigratedApp();

	@Test
	void isListedAndSignedOutFromTheAccountPage(@TempDir Path directory) throws Exception {
		OpenAuthFile file = new OpenAuthFile(this.migratedApp.clock).scrypt(EMAIL, "correct horse");
		List<String> tokens = List.of(file.token("id-" + EMAIL),
				file.token("an-old-subject", OpenAuthFile.record("id-" + EMAIL)), file.token("id-" + EMAIL));
		try (TestApp node = this.migratedApp.node(file.in(directory), "auth.account.enabled=true").start()) {
			Visitor ada = node.visitor();
			ada.post("/password/authorize", "email", EMAIL, "password", "correct horse");
			JsonNode devices = ada.fetch("/account").json().get("sessions");
			assertThat(devices).hasSize(4);
			AccountScript.call(ada, "/account", "sign-out", "id", devices.get(1).get("id").asString());
			assertThat(ada.fetch("/account").json().get("sessions")).hasSize(3);
			AccountScript.call(ada, "/account", "sign-out-others");
			assertThat(tokens)
				.allSatisfy((token) -> assertThat(MigratedApp.refresh(node, token).error()).isEqualTo("invalid_grant"));
		}
	}

	@Test
	void isRevokedEvenIfTheStoreRejectsWrites(@TempDir Path directory) throws Exception {
		OpenAuthFile file = new OpenAuthFile(this.migratedApp.clock);
		String token = file.token("id-" + EMAIL);
		try (TestApp node = this.migratedApp.node(file.in(directory)).start()) {
			this.migratedApp.watcher = (call) -> {
				if (call.startsWith("putIfAbsent")) {
					throw new StoreUnavailableException("The store is full", null);
				}
			};
			assertThatExceptionOfType(StoreUnavailableException.class)
				.isThrownBy(() -> node.bean(Sessions.class).revokeAll("id-" + EMAIL));
			this.migratedApp.watcher = (call) -> {
			};
			assertThat(MigratedApp.refresh(node, token).error()).isEqualTo("invalid_grant");
		}
	}

}
