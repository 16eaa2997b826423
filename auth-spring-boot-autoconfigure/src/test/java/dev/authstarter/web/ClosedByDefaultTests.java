package dev.authstarter.web;

import java.io.IOException;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.session.AuthSession;
import dev.authstarter.support.TestApp;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.CrossOrigin;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/** Requests that reach an application without an MVC controller. */
class ClosedByDefaultTests extends ShopTests {

	@Override
	protected TestApp.Builder configure() {
		return Shop.app(Console.class).properties("spring.web.resources.static-locations=classpath:/shop-static/");
	}

	private int preflight(String path) {
		return this.ada.request("OPTIONS", path)
			.from("https://other.example")
			.header("Access-Control-Request-Method", "GET")
			.header("Accept", "*/*")
			.send()
			.status();
	}

	@ParameterizedTest
	@ValueSource(strings = { "/console/site.css", "/console/webjars/anything" })
	void staticFileNameDoesNotMakeAnotherServletPublic(String path) {
		assertThat(this.ada.fetch("/site.css").status()).isEqualTo(200);
		assertThat(this.ada.fetch(path).status()).isEqualTo(401);
		assertThat(signedIn("ada@example.com").fetch(path).body()).isEqualTo("console");
	}

	@Test
	void preflightReachesMvcButNoOtherServlet() {
		assertThat(preflight("/console/partners")).isEqualTo(401);
		assertThat(preflight("/partners")).isEqualTo(200);
	}

	@Test
	void messageHandlerThatWouldBindTheSessionFromItsPayloadStopsStartUp() {
		assertThat(Shop.app(Chat.class).failure()).contains("Chat.say", "@AuthSession", "Principal");
	}

	@Test
	void unmappedPathNeedsAuthentication() {
		try (TestApp bare = Shop.app().properties("spring.web.resources.add-mappings=false").start()) {
			assertThat(bare.visitor().fetch("/site.css").status()).isEqualTo(401);
		}
	}

	@RestController
	static class Console {

		@Bean
		ServletRegistrationBean<HttpServlet> consoleServlet() {
			return new ServletRegistrationBean<>(new HttpServlet() {
				@Override
				protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
					response.getWriter().write("console");
				}
			}, "/console/*");
		}

		@CrossOrigin
		@GetMapping("/partners")
		String partners() {
			return "partners";
		}

	}

	@Controller
	static class Chat {

		@MessageMapping("/say")
		String say(@AuthSession User user) {
			return user.email();
		}

	}

}
