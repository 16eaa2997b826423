package dev.authstarter.interop;

import java.util.concurrent.atomic.AtomicReference;

import com.example.notes.NotesApp;
import dev.authstarter.message.MessageSender;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** A person who opens {@code examples/mcp} in a browser. */
class McpExampleHomeTests {

	@Test
	void signInEndsOnAHomePageWhoseLinksWork() {
		AtomicReference<String> code = new AtomicReference<>();
		try (TestApp example = TestApp.with(NotesApp.class)
			.libraries("mcp")
			.bean(MessageSender.class, (message) -> code.set(message.secret()))
			.properties("spring.config.location=file:../examples/mcp/src/main/resources/application.yml")
			.start()) {
			Answer form = example.visitor().open("/auth").submit("email", "ada@example.com").follow();

			Answer home = form.submit("code", code.get()).follow();

			assertThat(home.body()).contains("signed in as ada@example.com");
			assertThat(home.click("a:contains(Connected apps)").status()).isEqualTo(200);
			assertThat(home.click("a:contains(Sign out)").submit().follow().status()).isEqualTo(200);
		}
	}

}
