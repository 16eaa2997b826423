package dev.authstarter.docs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;

/** Does what the README says, with its own YAML and no beans. */
@ExtendWith(OutputCaptureExtension.class)
class QuickStartTests {

	@Test
	void threeLinesOfYamlSignAPersonInOnLoopback(@TempDir Path directory, CapturedOutput log) throws IOException {
		String yaml = Project.find("(?s)```yaml\n(.*?)```", Project.read(Path.of("README.md"))).get(0);
		assertThat(yaml).hasLineCount(3);
		Path file = Files.writeString(directory.resolve("application.yml"), yaml);

		// With the default store, which is only moved out of the checkout.
		try (TestApp app = TestApp.with()
			.properties("spring.config.location=" + file.toUri(), "auth.store.type",
					"auth.store.path=" + directory.resolve(".auth"))
			.start()) {
			Visitor ada = app.visitor();
			assertThat(ada.get("/orders").location()).startsWith(app.url("/auth"));
			ada.open("/auth?redirect_to=/auth/session").submit("email", "ada@example.com");
			List<String> links = Project.find("(http://localhost:\\d+/auth/link/callback\\S+)", log.getAll());

			Answer session = ada.open(links.get(0));

			assertThat(session.url()).isEqualTo(app.url("/auth/session"));
			assertThat(session.json().at("/properties/email").asString()).isEqualTo("ada@example.com");
		}
	}

}
