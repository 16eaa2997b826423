package dev.authstarter.web;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;

import static org.assertj.core.api.Assertions.assertThat;

/** What Spring Security's firewall and header writers do on the auth routes. */
@ExtendWith(OutputCaptureExtension.class)
class SpringSecurityDefaultsTests extends ShopTests {

	@Override
	protected TestApp.Builder configure() {
		return OAuthApp.issuerApp().properties("server.forward-headers-strategy=framework");
	}

	/** Java's HTTP client sends only ASCII. */
	private String send(String requestLine, String headers) throws IOException {
		try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), this.app.port())) {
			socket.getOutputStream()
				.write("%s HTTP/1.0\r\nHost: localhost:%d\r\n%s\r\n\r\n"
					.formatted(requestLine, this.app.port(), headers)
					.getBytes(StandardCharsets.UTF_8));
			return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
		}
	}

	/** Read as Latin-1, the bytes of such a name include control characters. */
	@Test
	void browserWithNonAsciiUserAgentSignsIn() throws IOException {
		assertThat(send("GET /auth/instant/authorize", "User-Agent: Shop/1.0 (小米)"))
			.contains("Set-Cookie: auth-token=");
		assertThat(sessions().list("id-ada@example.com").get(0).userAgent().orElseThrow()).startsWith("Shop/1.0 (")
			.doesNotContainPattern("\\p{Cc}");
	}

	@Test
	void firewallRejectionIsAClientErrorAndItsValueIsNotLogged(CapturedOutput log) throws IOException {
		Answer answer = this.ada.get("/auth/link/authorize?a%0Aforged-line=1");
		assertThat(answer.status() + " " + answer.error()).isEqualTo("400 invalid_request");
		assertThat(send("GET /auth/userinfo", "Authorization: Bearer a-token\u0085")).startsWith("HTTP/1.1 400");
		assertThat(send("GET /auth/link/authorize", "Sec-Fetch-Dest: a-token\u0085")).startsWith("HTTP/1.1 400");
		assertThat(log.getAll()).doesNotContain("forged-line", "a-token");
	}

	/**
	 * HSTS applies to the whole host, and a browser obeys the last header that it saw.
	 */
	@Test
	void authRoutesDoNotUndoTheApplicationsOwnHsts() {
		assertThat(hsts(this.app, "/auth/session")).isNotNull().isEqualTo(hsts(this.app, "/"));
		try (TestApp own = Shop.app(OwnHsts.class).properties("server.forward-headers-strategy=framework").start()) {
			assertThat(hsts(own, "/")).isEqualTo("max-age=31536000");
			assertThat(hsts(own, "/auth/session")).isNull();
		}
	}

	private static String hsts(TestApp target, String path) {
		return target.visitor()
			.request("GET", path)
			.header("X-Forwarded-Proto", "https")
			.send()
			.header("Strict-Transport-Security");
	}

	static class OwnHsts {

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return http.with(AuthConfigurer.sessions())
				.headers((headers) -> headers.httpStrictTransportSecurity((hsts) -> hsts.includeSubDomains(false)))
				.build();
		}

	}

}
