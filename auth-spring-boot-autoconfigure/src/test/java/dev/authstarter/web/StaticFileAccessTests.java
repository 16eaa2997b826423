package dev.authstarter.web;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

import static org.assertj.core.api.Assertions.assertThat;

/** Which static files the default chain serves without a session. */
class StaticFileAccessTests extends ShopTests {

	@TempDir
	static Path directory;

	@Override
	protected TestApp.Builder configure() {
		return Shop.app(Pages.class).properties("spring.web.resources.static-locations=" + directory.toUri());
	}

	@ParameterizedTest
	@ValueSource(strings = { "css/site.css", "app.js", "app.mjs", "img/Logo.PNG", "logo.svg", "fonts/text.woff2",
			"favicon.ico", "robots.txt", "sitemap.xml", "manifest.json", "site.webmanifest", ".well-known/security.txt",
			".well-known/apple-app-site-association", "public/terms.pdf" })
	void assetsSiteFilesAndPublicPathsNeedNoSession(String file) throws IOException {
		create(file);
		assertThat(this.ada.fetch("/" + file).body()).isEqualTo("content");
	}

	@ParameterizedTest
	@ValueSource(strings = { "index.html", "admin/report.html", "salaries.pdf", "export.csv", "data.json", "notes.txt",
			"app.js.map", "backup.css.zip", "docs/robots.txt", "README" })
	void otherFilesNeedASession(String file) throws IOException {
		create(file);
		assertThat(this.ada.fetch("/" + file).status()).isEqualTo(401);
		assertThat(this.ada.request("HEAD", "/" + file).header("Accept", "*/*").send().status()).isEqualTo(401);
		assertThat(signedIn("ada@example.com").get("/" + file).body()).isEqualTo("content");
	}

	@Test
	void webJarsHaveTheSameRule() {
		assertThat(this.ada.fetch("/webjars/swagger-ui/index.html").status()).isEqualTo(401);
		assertThat(this.ada.fetch("/webjars/absent/absent.js").status()).isEqualTo(404);
	}

	@Test
	void publicPathMayForwardToAProtectedFile() throws IOException {
		create("app.html");
		assertThat(this.ada.get("/public/app").body()).isEqualTo("content");
		assertThat(this.ada.fetch("/app.html").status()).isEqualTo(401);
	}

	private static void create(String file) throws IOException {
		Files.createDirectories(directory.resolve(file).getParent());
		Files.writeString(directory.resolve(file), "content");
	}

	@Controller
	static class Pages {

		@GetMapping("/public/app")
		String app() {
			return "forward:/app.html";
		}

	}

}
