package dev.authstarter.session;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Map;

import javax.sql.DataSource;

import dev.authstarter.fixtures.Pems;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.User;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class RestartTests {

	private static final String BASE_URL = "auth.base-url=http://localhost:8080";

	@TempDir
	Path directory;

	private static Visitor visitor(TestApp app, Map<String, String> cookies) {
		Visitor visitor = app.visitor().reaching("http://localhost:8080", app.url(""));
		visitor.cookies().putAll(cookies);
		return visitor;
	}

	@Test
	void sessionsRevocationsAndLinksSurviveARestart() throws IOException {
		Path store = this.directory.resolve("my store #1?");
		TestApp.Builder builder = Shop.app().properties(BASE_URL, "auth.store.type", "auth.store.path=" + store);
		Map<String, String> cookies;
		String revoked;
		String link;
		try (TestApp app = builder.start()) {
			Visitor ada = visitor(app, Map.of());
			app.bean(Shop.class).signIn(ada, "ada@example.com");
			ada.post("/auth/link/authorize", "email", "later@example.com");
			cookies = ada.cookies();
			link = app.bean(Shop.class).recordingMessageSender.last().secret();
			revoked = app.bean(Sessions.class).create(User.of("bob"));
			app.bean(Sessions.class).revokeAll("id-bob");
			assertThat(app.context().getBeanNamesForType(DataSource.class)).isEmpty();
		}
		assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(store))).isEqualTo("rwx------");
		assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(store.resolve("auth.db"))))
			.isEqualTo("rw-------");
		assertThat(store.resolve(".gitignore")).content().contains("auth.db*");
		assertThat(Files.readString(store.resolve("auth.db"), StandardCharsets.ISO_8859_1))
			.contains("id-ada@example.com")
			.doesNotContain(Answer.query(link).get("token"), cookies.get("auth-token").split("\\.")[2]);
		try (TestApp app = builder.start()) {
			assertThat(visitor(app, cookies).get("/").body()).isEqualTo("ada@example.com");
			assertThat(app.bean(Sessions.class).verify(revoked)).isEmpty();
			assertThat(visitor(app, cookies).open(link).body()).isEqualTo("later@example.com");
		}
	}

	@Test
	void withoutAStoreTheKeyAloneCarriesSessionsAndLinks() {
		TestApp.Builder builder = Shop.app()
			.properties(BASE_URL, "auth.store.type=none", "auth.keys.private-key=" + Pems.generate("EC", 256));
		Map<String, String> cookies;
		String link;
		try (TestApp app = builder.start()) {
			Visitor ada = visitor(app, Map.of());
			app.bean(Shop.class).signIn(ada, "ada@example.com");
			cookies = ada.cookies();
			link = app.bean(Shop.class).recordingMessageSender.last().secret();
		}
		try (TestApp app = builder.start()) {
			Visitor ada = visitor(app, cookies);
			assertThat(ada.get("/").body()).isEqualTo("ada@example.com");
			assertThat(visitor(app, Map.of()).get(link).submit().follow().body()).isEqualTo("ada@example.com");
			assertThat(visitor(app, Map.of("auth-flow-0", Answer.query(link).get("token"))).get(link).status())
				.isEqualTo(200);
			app.clock().advance(Duration.ofHours(2));
			assertThat(visitor(app, Map.of()).get(link).error()).isEqualTo("invalid_link");
			assertThat(ada.open(link).body()).isEqualTo("ada@example.com");
			assertThat(ada.get("/").setCookies()).isEmpty();
			assertThat(ada.post("/auth/logout").follow().body()).isEqualTo("nobody");
			assertThatExceptionOfType(UnsupportedOperationException.class)
				.isThrownBy(() -> app.bean(Sessions.class).revokeAll("x"))
				.withMessageContaining("auth.store.type");
		}
	}

}
