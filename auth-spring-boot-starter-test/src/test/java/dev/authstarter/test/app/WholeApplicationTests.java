package dev.authstarter.test.app;

import java.nio.file.Path;

import dev.authstarter.session.Sessions;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.test.Mailbox;
import jakarta.servlet.http.Cookie;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

@SpringBootTest(properties = { "auth.providers.link.type=link", "auth.providers.code.type=code",
		"auth.base-url=https://books.example.com" })
@AutoConfigureMockMvc
class WholeApplicationTests {

	@Autowired
	MockMvcTester mvc;

	@Autowired
	Mailbox mailbox;

	@Test
	void writesNoFiles(@Autowired AuthStore store) {
		assertThat(store.get(StoreKey.of("probe", "nobody"))).isEmpty();
		assertThat(Path.of(".auth")).doesNotExist();
	}

	@Test
	void createdTokenIsReal(@Autowired Sessions sessions) {
		String token = sessions.create(new Bookshop.Reader("ada", false));
		assertThat(this.mvc.get().uri("/me").header("Authorization", "Bearer " + token)).hasBodyTextEqualTo("ada");
		sessions.revokeAll("ada");
		assertThat(this.mvc.get().uri("/me").header("Authorization", "Bearer " + token)).hasStatus(401);
	}

	@Test
	void mailboxCapturesLinksAndCodes() {
		Cookie[] flow = this.mvc.post()
			.uri("/auth/code/authorize")
			.param("email", "bob@example.com")
			.exchange()
			.getResponse()
			.getCookies();
		assertThat(this.mvc.post()
			.uri("/auth/code/authorize")
			.cookie(flow)
			.param("action", "verify")
			.param("code", this.mailbox.code("bob@example.com"))).cookies().containsKey("__Host-auth-token");
		this.mvc.post().uri("/auth/link/authorize").param("email", "bob@example.com").exchange();
		assertThat(this.mvc.post().uri(this.mailbox.link("Bob@example.com"))).cookies()
			.containsKey("__Host-auth-token");
		assertThatThrownBy(() -> this.mailbox.link("eve@example.com")).isInstanceOf(AssertionError.class)
			.hasMessageContaining("bob@example.com");
	}

}
