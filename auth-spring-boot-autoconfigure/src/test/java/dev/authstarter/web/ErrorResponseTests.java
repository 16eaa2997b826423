package dev.authstarter.web;

import java.io.IOException;
import java.util.List;

import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.fixtures.Onboarding;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;

import org.springframework.web.bind.annotation.CrossOrigin;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The errors that the starter writes for the application's routes, to browsers and to
 * scripts.
 */
class ErrorResponseTests extends ShopTests {

	private static final String FRONT_END = "https://front.example.com";

	private static final String PARTNER = "https://partner.example.com";

	private final InterceptingStore store = new InterceptingStore();

	@Override
	protected TestApp.Builder configure() {
		return this.store.into(Shop.app(Reports.class))
			.properties("auth.allowed-origins=" + FRONT_END, "auth.ui.languages=en,de");
	}

	@Test
	void formPostedAfterItsSessionEndedGetsAPageThatLeadsBackToTheForm() {
		Visitor browser = signedIn("ada@example.com");
		sessions().revokeAll("id-ada@example.com");

		Answer answer = browser.request("POST", "/orders")
			.header("Referer", this.app.url("/profile?tab=2"))
			.form("item", "tea")
			.send();

		assertPage(answer, 401, "no_session");
		assertThat(answer.html().text()).contains("no longer signed in, so the form was not accepted");
		assertThat(Answer.query(answer.html().select("#retry").attr("href"))).containsEntry("redirect_to",
				"/profile?tab=2");
	}

	@Test
	void pageIsInTheVisitorsLanguageAndIgnoresAForeignReferrer() {
		Answer answer = this.ada.request("POST", "/orders")
			.header("Accept-Language", "de")
			.header("Referer", this.app.url(".evil.example/"))
			.send();
		assertThat(answer.html().text()).contains("nicht mehr angemeldet");
		assertThat(answer.html().select("#retry").attr("href")).isEqualTo(this.app.url("/auth"));
	}

	@Test
	void scriptsAndBearerTokensStillGetProblemDetails() {
		assertThat(List.of(this.ada.request("POST", "/orders").header("Accept", "*/*"),
				this.ada.request("POST", "/orders").header("Sec-Fetch-Mode", "cors"),
				this.ada.request("POST", "/orders").bearer("wrong").header("Accept", "text/html")))
			.allSatisfy((call) -> assertThat(call.send().json().get("error").asString()).isEqualTo("no_session"));
	}

	@Test
	void formFromAnotherSiteGetsAPage() {
		assertPage(signedIn("ada@example.com").request("POST", "/orders").from("https://evil.example").send(), 403,
				"cross_site");
	}

	@Test
	void formOutsideTheSessionTypesPathsGetsAPage() {
		this.shop.handler = (signIn) -> SignInResult.session(new Onboarding("ada@example.com"));
		assertPage(signedIn("ada@example.com").post("/orders"), 403, "forbidden");
	}

	@Test
	void outageGetsAPageThatOffersToTryAgain() {
		Visitor browser = withCookie(sessions().create(User.of("ada@example.com")));
		this.store.before("get session", () -> {
			throw new StoreUnavailableException("The store is away", null);
		});

		Answer answer = browser.get("/orders?page=2");

		assertPage(answer, 503, "temporarily_unavailable");
		assertThat(answer.header("Retry-After")).isEqualTo("5");
		assertThat(answer.html().select("#retry").attr("href")).isEqualTo(this.app.url("/orders?page=2"));
	}

	@Test
	void outageInAControllerDiscardsItsPartialResponse() {
		Answer page = this.ada.get("/public/export");
		Answer problem = this.ada.fetch("/public/export");

		assertPage(page, 503, "temporarily_unavailable");
		assertThat(problem.json().get("status").asInt()).isEqualTo(503);
		assertThat(List.of(page, problem)).allSatisfy((answer) -> {
			assertThat(answer.body()).doesNotContain("name,total");
			assertThat(answer.header("Content-Disposition")).isNullOrEmpty();
			assertThat(answer.header("Cache-Control")).contains("no-store");
			assertThat(answer.header("X-Report")).isEqualTo("7");
		});
	}

	@Test
	void wrongMethodOnAnAuthRouteGetsAPage() {
		assertPage(this.ada.request("POST", "/auth/.well-known/jwks.json").header("Sec-Fetch-Mode", "navigate").send(),
				405, "invalid_request");
	}

	@Test
	void errorResponseHasTheControllersCorsHeaders() {
		Answer allowed = this.ada.request("GET", "/reports").bearer("wrong").from(PARTNER).send();
		Answer other = this.ada.request("GET", "/reports").bearer("wrong").from("https://evil.example").send();

		assertThat(allowed.status()).isEqualTo(401);
		assertThat(allowed.header("Access-Control-Allow-Origin")).isEqualTo(PARTNER);
		assertThat(allowed.header("Access-Control-Allow-Credentials")).isNullOrEmpty();
		assertThat(allowed.header("Access-Control-Expose-Headers")).contains("WWW-Authenticate", "X-Total");
		assertThat(other.header("Access-Control-Allow-Origin")).isNullOrEmpty();
	}

	@Test
	void allowedOriginStillSeesTheHeadersThatTheControllerExposes() {
		Answer answer = signedIn("ada@example.com").request("GET", "/reports").from(FRONT_END).send();

		assertThat(answer.status()).isEqualTo(200);
		assertThat(answer.header("Access-Control-Expose-Headers")).contains("Retry-After", "X-Total");
	}

	private static void assertPage(Answer answer, int status, String error) {
		assertThat(answer.status()).isEqualTo(status);
		assertThat(answer.header("Content-Type")).startsWith("text/html");
		assertThat(answer.error()).isEqualTo(error);
		assertThat(answer.header("X-Content-Type-Options")).isEqualTo("nosniff");
		assertThat(answer.header("X-Frame-Options")).isEqualTo("DENY");
		assertThat(answer.header("Cache-Control")).contains("no-store");
	}

	@RestController
	static class Reports {

		@GetMapping("/reports")
		@CrossOrigin(origins = { PARTNER, FRONT_END }, exposedHeaders = "X-Total")
		String reports() {
			return "reports";
		}

		@GetMapping("/public/export")
		void export(HttpServletResponse response) throws IOException {
			response.setHeader("X-Report", "7");
			response.setHeader("Content-Disposition", "attachment");
			response.setHeader("Cache-Control", "max-age=600");
			response.setContentLength(5000);
			response.getWriter().println("name,total");
			throw new StoreUnavailableException("The store is away", null);
		}

	}

}
