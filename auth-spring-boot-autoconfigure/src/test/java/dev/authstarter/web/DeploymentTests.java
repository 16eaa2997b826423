package dev.authstarter.web;

import java.text.ParseException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import com.nimbusds.jwt.JWTParser;
import dev.authstarter.fixtures.RedirectingProvider;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.signin.ProviderResolver;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;

class DeploymentTests {

	private static final String[] DEPLOYED = { "auth.secret=0123456789abcdef", "server.forward-headers-strategy=none" };

	@ParameterizedTest
	@CsvSource({ "https://app.example.com/shop/,/shop", "https://app.example.com,/shop",
			"https://app.example.com/shop,''" })
	void behindAProxyEverythingFollowsTheBaseUrl(String baseUrl, String contextPath) {
		try (TestApp app = Shop.app()
			.properties(DEPLOYED)
			.properties("auth.base-url=" + baseUrl, "server.servlet.context-path=" + contextPath, "auth.base-path=id/")
			.start()) {
			Visitor ada = app.visitor().reaching("https://app.example.com/shop", app.url(contextPath));
			Answer form = ada.request("GET", "https://app.example.com/shop/orders")
				.header("X-Forwarded-Host", "other.example")
				.send()
				.follow();
			assertThat(form.html().select("form").attr("action"))
				.isEqualTo("https://app.example.com/shop/id/link/authorize");
			assertThat(form.setCookies()).singleElement()
				.asString()
				.startsWith("__Host-auth-flow-")
				.contains("Secure", "SameSite=None");

			form.submit("email", "ada@example.com");
			String link = app.bean(Shop.class).recordingMessageSender.last().secret();
			assertThat(link).startsWith("https://app.example.com/shop/id/link/callback?token=");
			Answer done = ada.get(link);
			assertThat(done.location()).isEqualTo("https://app.example.com/shop/orders");
			assertThat(done.setCookies()).anyMatch(
					(cookie) -> cookie.matches("__Host-auth-token.shop=.*; Path=/;.*Secure; HttpOnly; SameSite=Lax"));
			assertThat(JWTParser.parse(ada.cookies().get("__Host-auth-token.shop")).getJWTClaimsSet().getIssuer())
				.isEqualTo("https://app.example.com/shop/id");
			assertThat(ada.get("https://app.example.com/shop/id?redirect_to=/profile").location())
				.isEqualTo("https://app.example.com/shop/profile");
			assertThat(ada.post("https://app.example.com/shop/id/logout").location())
				.isEqualTo("https://app.example.com/shop/");
		}
		catch (ParseException ex) {
			throw new AssertionError(ex);
		}
	}

	@Test
	void rootBasePathKeepsTheApplicationsRoutesProtected() {
		List<String> lookedUp = new CopyOnWriteArrayList<>();
		try (TestApp app = Shop.app().bean(ProviderResolver.class, (name) -> {
			lookedUp.add(name);
			return Optional.empty();
		}).properties("auth.base-path=/", "auth.public-paths", "auth.session.delivery=parameter").start()) {
			Visitor ada = app.visitor();
			assertThat(List.of("/", "/orders", "/api/me", "/api/callback"))
				.allMatch((path) -> ada.fetch(path).status() == 401);
			assertThat(lookedUp).as("for the callback alone").containsOnly("api");
			lookedUp.clear();
			ada.fetch("/api/me");
			assertThat(lookedUp).isEmpty();
			assertThat(ada.fetch("/.well-known/jwks.json").status()).isEqualTo(200);
			assertThat(ada.get("/orders").location()).isEqualTo(app.url("/authorize?redirect_to=%2Forders"));
			ada.open("/orders").submit("email", "ada@example.com");
			assertThat(ada.get(app.bean(Shop.class).recordingMessageSender.last().secret()).location())
				.startsWith(app.url("/?token="));
			assertThat(ada.post("/logout").follow().html().select("h1").text()).isEqualTo("You are signed out");
		}
	}

	@Test
	void strictCookieForADomainEndsOnOurOwnPageAndLeavesFlowCookiesAlone() {
		try (TestApp app = Shop.app()
			.properties(DEPLOYED)
			.properties("auth.base-url=https://app.example.com", "auth.session.cookie.same-site=strict",
					"auth.session.cookie.domain=.example.com", "auth.session.cookie.name=sid")
			.start()) {
			Answer done = app.bean(Shop.class)
				.signIn(app.visitor().reaching("https://app.example.com", app.url("")), "ada@example.com");
			assertThat(done.html().select("meta[http-equiv=refresh]").attr("content"))
				.isEqualTo("0;url=https://app.example.com/");
			assertThat(done.setCookies()).filteredOn((cookie) -> cookie.contains("Strict"))
				.singleElement()
				.asString()
				.startsWith("sid=")
				.contains("Domain=example.com");
		}
	}

	@Test
	@ExtendWith(OutputCaptureExtension.class)
	void withoutAHandlerOnlyAllowedEmailsGetAnIdentitySession(CapturedOutput log) {
		try (TestApp app = TestApp.with(RedirectingProvider.class)
			.properties("auth.providers.link=", "auth.allowed-emails=*@Example.com,guest@other.example")
			.start()) {
			Visitor ada = app.visitor();
			ada.post("/auth/link/authorize", "email", "ada@example.com");
			ada.get(log.getOut().replaceFirst("(?s).*Link for ada@example.com: (\\S+).*", "$1"));
			JsonNode session = ada.fetch("/auth/session").json();
			assertThat(session.get("type").asString() + " " + session.get("subject").asString())
				.isEqualTo("identity link:ada@example.com");
			assertThat(session.get("properties").toString()).isEqualTo(
					"{\"provider\":\"link\",\"subject\":\"ada@example.com\",\"email\":\"ada@example.com\",\"name\":null}");
			Function<String, String> error = (email) -> ada
				.get(RedirectingProvider.callback(ada.get("/auth/elsewhere/authorize"), email))
				.error();
			assertThat(Stream.of("Bob@EXAMPLE.com", "guest@other.example").map(error)).containsOnly("");
			assertThat(Stream
				.of("no-address", "a@notexample.com", "a@example.com.other.example", "a@other.example@example.com",
						"b@other.example")
				.map(error)).containsOnly("not_allowed");
			assertThat(log.getOut()).containsOnlyOnce("callback URL " + app.url("/auth/elsewhere/callback"));
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "none", "framework", "native" })
	void spoofedForwardedHeaderDoesNotBypassRateLimits(String strategy) {
		try (TestApp app = Shop.app()
			.properties("auth.limits.requests-per-ip=3", "server.forward-headers-strategy=" + strategy)
			.start()) {
			BiFunction<Integer, String, Integer> send = (i, realAddress) -> app.visitor()
				.request("POST", "/auth/link/authorize")
				.header("X-Forwarded-For", "198.51.100." + i + ", " + realAddress)
				.form("email", "user" + i + "@example.com")
				.send()
				.status();
			assertThat(IntStream.range(0, 4).mapToObj((i) -> send.apply(i, "2001:db8::" + i))).containsExactly(200, 200,
					200, 429);
			assertThat(app.visitor()
				.request("POST", "/auth/link/authorize")
				.header("X-Forwarded-For", "127.0.0.1, 2001:db8::9")
				.form("email", "proxy@example.com")
				.send()
				.status()).as("posing as the proxy").isEqualTo(429);
			assertThat(send.apply(9, "203.0.113.8")).isEqualTo(strategy.equals("none") ? 429 : 200);
		}
	}

	@Test
	void prefixedCookieNameIsNotPrefixedAgain() {
		try (TestApp app = Shop.app()
			.properties(DEPLOYED)
			.properties("auth.base-url=https://app.example.com", "auth.session.cookie.name=__Secure-sid")
			.start()) {
			Answer done = app.bean(Shop.class)
				.signIn(app.visitor().reaching("https://app.example.com", app.url("")), "ada@example.com");

			assertThat(done.setCookies()).anyMatch((cookie) -> cookie.startsWith("__Secure-sid="))
				.anyMatch((cookie) -> cookie.matches("__Host-auth-known=.*SameSite=None"));
		}
	}

	@Test
	void onHttpsACallbackWithoutItsCookieIsNotPostedAgain() {
		try (TestApp app = Shop.app(RedirectingProvider.class)
			.properties(DEPLOYED)
			.properties("auth.base-url=https://app.example.com")
			.start()) {
			assertThat(app.visitor().post("/auth/elsewhere/callback", "state", "any").error())
				.isEqualTo("flow_missing");
		}
	}

}
