package dev.authstarter.signin;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import dev.authstarter.fixtures.RedirectingProvider;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.http.ResponseEntity;

import static org.assertj.core.api.Assertions.assertThat;

class FlowTests extends ShopTests {

	private static final String START = "/auth/elsewhere/authorize";

	@Override
	protected TestApp.Builder configure() {
		return Shop.app(RedirectingProvider.class)
			.properties("auth.allowed-origins=https://front.example",
					"auth.session.token-redirects=https://front.example/done", "auth.providers.secret.type=link",
					"auth.providers.secret.hidden=true", "auth.providers.off.type=link",
					"auth.providers.off.enabled=false");
	}

	private Answer signIn(String query) {
		return this.ada.get(RedirectingProvider.callback(this.ada.get(START + query), "ada@example.com"));
	}

	@Test
	void chooserListsTheVisibleProvidersAndKeepsTheTarget() {
		Answer chooser = this.ada.open("/auth?redirect_to=/orders&plan=pro");
		assertThat(chooser.html().select("a[data-provider]").eachText()).containsExactly("Continue with an email link",
				"Continue with Elsewhere");
		assertThat(
				this.ada.get(RedirectingProvider.callback(chooser.click("[data-provider=elsewhere]"), "a")).location())
			.isEqualTo(this.app.url("/orders"));
		assertThat(this.shop.lastSignIn().parameters()).isEqualTo(Map.of("plan", "pro"));
		assertThat(this.ada.get("/auth?redirect_to=/profile").location()).isEqualTo(this.app.url("/profile"));
		assertThat(this.ada.get("/auth?prompt=login").html().select("a[data-provider]")).hasSize(2);
	}

	@Test
	void requestThatNamesNoFlowTakesTheOneAtTheChooser() {
		this.ada.get("/auth?redirect_to=/orders");
		assertThat(signIn("").location()).isEqualTo(this.app.url("/orders"));
	}

	@Test
	void chooserIsJsonForScriptsAndSkippedByName() {
		Answer json = this.ada.fetch("/auth");
		assertThat(json.json().propertyNames()).containsExactlyInAnyOrder("elsewhere", "link");
		assertThat(json.json().get("link").asString()).isEqualTo(this.app.url("/auth/link/authorize"));
		assertThat(json.setCookies()).isEmpty();
		assertThat(this.ada.get("/auth?provider=secret&redirect_to=/a").location())
			.isEqualTo(this.app.url("/auth/secret/authorize?redirect_to=%2Fa"));
		assertThat(this.ada.get("/auth?provider=off").error()).isEqualTo("unknown_provider");
	}

	@Test
	void threeKindsOfDeadCallbackHaveThreeErrorsAndAWayToStartAgain() {
		String callback = RedirectingProvider.callback(this.ada.get(START + "?redirect_to=/orders"), "a");
		Answer noCookie = this.app.visitor().get(callback);
		Answer otherState = this.ada.get(callback.replace("state=", "state=x"));
		assertThat(this.ada.get(callback.replace("state=", "other=")).error()).isEqualTo("state_mismatch");
		advance(Duration.ofMinutes(30));
		Answer expired = this.ada.get(callback);
		assertThat(List.of(noCookie, otherState, expired))
			.allMatch((answer) -> answer.status() == 400 && !answer.html().select("#retry").isEmpty())
			.extracting(Answer::error)
			.containsExactly("flow_missing", "state_mismatch", "flow_expired");
		assertThat(expired.html().select("#retry").attr("href")).endsWith("/auth?redirect_to=%2Forders");
		assertThat(this.shop.signIns).isEmpty();
	}

	@Test
	void flowOfOneProviderDoesNotEndAtAnother() {
		this.ada.post("/auth/link/authorize", "email", "ada@example.com");
		assertThat(this.ada.get(this.shop.recordingMessageSender.last().secret().replace("/link/", "/secret/")).error())
			.isEqualTo("invalid_link");
		assertThat(this.ada.get("/auth/elsewhere/callback?subject=a").error()).isEqualTo("state_mismatch");
	}

	@Test
	void eachTabLandsOnItsOwnPage() {
		Answer first = this.ada.get(START + "?redirect_to=/orders");
		Answer second = this.ada.get(START + "?redirect_to=/profile");
		assertThat(this.ada.get(RedirectingProvider.callback(second, "a")).location())
			.isEqualTo(this.app.url("/profile"));
		assertThat(this.ada.get(RedirectingProvider.callback(first, "a")).location())
			.isEqualTo(this.app.url("/orders"));
	}

	@Test
	void abandonedFlowsNeverPileUp() {
		signIn("");
		Answer last = null;
		for (int i = 0; i < 50; i++) {
			last = this.ada.get(START + "?redirect_to=/" + "x".repeat(i * 20));
			assertThat(this.ada.cookieHeader().length()).isLessThan(4096);
		}
		assertThat(this.ada.get(RedirectingProvider.callback(last, "a")).status()).isEqualTo(302);
		Set<String> names = new HashSet<>();
		for (int i = 0; i < 30; i++) {
			names.add(this.app.visitor().get(START).setCookies().get(0).split("=")[0]);
		}
		assertThat(names).hasSizeLessThanOrEqualTo(6);
	}

	@ParameterizedTest
	@CsvSource({ "Sec-Fetch-Dest,image", "Sec-Fetch-Dest,empty", "Sec-Fetch-Dest,iframe", "Sec-Purpose,prefetch" })
	void backgroundRequestStartsNoFlow(String header, String value) {
		for (String path : List.of("/auth", START)) {
			assertThat(this.ada.request("GET", path).header(header, value).send().error())
				.isEqualTo("background_request");
		}
		assertThat(this.ada.cookies()).isEmpty();
	}

	@Test
	void oversizedOrMalformedRequestIsAClearRefusal() {
		assertThat(this.ada
			.get(START + "?" + IntStream.range(0, 21).mapToObj("p%d=1&"::formatted).collect(Collectors.joining()))
			.error()).isEqualTo("request_too_large");
		assertThat(this.ada.request("POST", START).body("application/x-www-form-urlencoded", "a=%zz").send().error())
			.isEqualTo("invalid_request");
		assertThat(this.ada.cookies()).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(strings = { "//other.example", "/\\other.example", "https:other.example", "javascript:alert(1)",
			"https://front.example@other.example", "https://front.example.other.example",
			"https://other.example#@front.example", "/\t/other.example", "/a\r\nSet-Cookie: a=b", " //other.example",
			"other.example" })
	void unsafeTargetIsNeverFollowed(String target) {
		assertThat(signIn("?redirect_to=" + Visitor.encode(target)).location()).isEqualTo(this.app.url("/"));
		assertThat(this.ada.get("/auth?redirect_to=" + Visitor.encode(target)).location()).isEqualTo(this.app.url("/"));
		this.shop.handler = (signIn) -> SignInResult.session(User.of("a")).redirectTo(target);
		assertThat(signIn("").location()).isEqualTo(this.app.url("/"));
	}

	@Test
	void safeTargetsAreFollowedAndEncoded() {
		assertThat(signIn("?redirect_to=" + Visitor.encode("https://front.example/a?b=c#d")).location())
			.isEqualTo("https://front.example/a?b=c#d");
		assertThat(signIn("?redirect_to=" + Visitor.encode("/caf\u00e9 $1/100%?q=%26")).location())
			.isEqualTo(this.app.url("/caf%C3%A9%20$1/100%25?q=%26"));
	}

	@Test
	void tokenParameterGoesOnlyWhereItIsListed() {
		this.shop.handler = (signIn) -> SignInResult.session(User.of("a")).asParameter();
		Answer listed = signIn("?redirect_to=https://front.example/done");
		assertThat(listed.location()).startsWith("https://front.example/done?token=");
		assertThat(withBearer(Answer.query(listed.location()).get("token"), "/api/me").status()).isEqualTo(200);
		assertThat(signIn("?redirect_to=https://front.example/other").location()).startsWith(this.app.url("/?token="));
		assertThat(signIn("?redirect_to=/public/page").location()).startsWith(this.app.url("/?token="));
		this.shop.handler = (signIn) -> SignInResult.session(User.of("a")).asParameter().redirectTo("/orders#top");
		Answer own = signIn("");
		assertThat(own.location()).matches(this.app.url("/orders\\?token=[\\w.-]+#top"));
		assertThat(own.follow().status()).isEqualTo(401);
		assertThat(this.ada.cookies()).isEmpty();
	}

	@Test
	void handlerCanSetTheSubjectRejectRespondOrFail() {
		this.shop.handler = (signIn) -> SignInResult.reject("Closed <b>for</b> {0}");
		Answer rejected = signIn("");
		assertThat(rejected.status()).isEqualTo(403);
		assertThat(rejected.html().text()).contains("Closed <b>for</b> {0}");
		this.shop.handler = (signIn) -> SignInResult
			.respond(ResponseEntity.status(202).header("X-Queue", "7").body(Map.of("waiting", true)));
		Answer own = signIn("");
		assertThat(List.of(own.status(), own.header("X-Queue"), own.body())).containsExactly(202, "7",
				"{\"waiting\":true}");
		this.shop.handler = (signIn) -> {
			throw new IllegalStateException("internal detail");
		};
		assertThat(signIn("").body()).contains("server_error").doesNotContain("internal detail");
		assertThat(this.ada.cookies()).isEmpty();
		this.shop.handler = (signIn) -> SignInResult.session(User.of("a")).subject("chosen");
		signIn("");
		assertThat(this.ada.get("/orders").body()).isEqualTo("/orders of chosen");
	}

	@Test
	void sessionTooLargeForACookieIsAnErrorWithSizeAndLimit() {
		List<String> roles = IntStream.range(0, 200).mapToObj("%030d"::formatted).toList();
		this.shop.handler = (signIn) -> SignInResult.session(new User("large", "a", roles));
		Answer refused = signIn("");
		assertThat(refused.error()).isEqualTo("session_too_large");
		assertThat(refused.html().text()).containsPattern("9\\d{3} bytes, and the limit is 4096");
		assertThat(sessions().list("large")).isEmpty();
	}

	@Test
	void signingInAgainRevokesTheOldSessionEvenIfTheCallbackLacksItsCookie() {
		signIn("");
		String old = this.ada.cookies().get("auth-token");
		String callback = RedirectingProvider.callback(this.ada.get(START), "bob@example.com");
		this.ada.cookies().remove("auth-token");
		this.ada.get(callback);
		assertThat(sessions().verify(old)).isEmpty();
		assertThat(this.shop.lastSignIn().startedBy()).isEmpty();
	}

	@Test
	void startedByNeedsAPostFromALiveSessionAndTheSameBrowser() {
		signIn("");
		String callback = RedirectingProvider.callback(this.ada.post(START), "bob@example.com");
		this.ada.cookies().remove("auth-token");
		this.ada.get(callback);
		assertThat(this.shop.lastSignIn().startedBy().orElseThrow().subject()).isEqualTo("id-ada@example.com");

		assertThat(this.ada.request("POST", START).from("https://other.example").send().error())
			.isEqualTo("cross_site");
		this.ada.get("/auth/link/authorize").submit("email", "carol@example.com");
		this.ada.get(this.shop.recordingMessageSender.last().secret());
		assertThat(this.shop.lastSignIn().startedBy()).isEmpty();

		this.ada.post("/auth/link/authorize", "email", "victim@example.com");
		assertThat(this.app.visitor().post(this.shop.recordingMessageSender.last().secret()).error())
			.isEqualTo("wrong_browser");
		assertThat(this.ada.get("/").body()).isEqualTo("carol@example.com");

		callback = RedirectingProvider.callback(this.ada.post(START), "next-user@example.com");
		this.ada.post("/auth/logout");
		assertThat(this.ada.get(callback).error()).isEqualTo("linking_session_ended");
		assertThat(this.shop.lastSignIn().identity().subject()).isEqualTo("carol@example.com");
	}

	@Test
	void foreignLinkCannotResumeAFlowThatLinksAccounts() {
		signIn("");
		this.ada.post(START);
		Answer resumed = this.ada.request("GET", START + "?action=verify").from("https://other.example").send();
		this.ada.get(RedirectingProvider.callback(resumed, "other@example.com"));
		assertThat(this.shop.lastSignIn().startedBy()).isEmpty();
	}

	@Test
	void plainLocalhostCookiesAreNeitherSecureNorPrefixed() {
		assertThat(signIn("").setCookies()).anyMatch((cookie) -> cookie.startsWith("auth-token="))
			.allSatisfy((cookie) -> assertThat(cookie).contains("HttpOnly", "SameSite=Lax", "Path=/")
				.doesNotContain("Secure", "__Host-"));
	}

	@Test
	void visitorOnAnotherLoopbackNameIsMovedBeforeAnyCookieIsSet() {
		Answer moved = this.ada.get("http://127.0.0.1:" + this.app.port() + START + "?redirect_to=/orders");
		assertThat(moved.location()).isEqualTo(this.app.url(START + "?redirect_to=%2Forders"));
		assertThat(moved.setCookies()).isEmpty();
	}

	@Test
	void whileTheBaseUrlIsUnsetAnotherHostGetsAPageThatNamesIt() throws IOException {
		try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), this.app.port())) {
			socket.getOutputStream()
				.write("GET /auth/link/authorize?email=a@example.com HTTP/1.0\r\nHost: other.example\r\n\r\n"
					.getBytes(StandardCharsets.US_ASCII));
			assertThat(new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
				.contains("auth.base-url")
				.doesNotContain("other.example");
		}
		assertThat(this.shop.recordingMessageSender.messages).isEmpty();
	}

	@Test
	void ofSeveralSessionCookiesThreeAreTried() {
		String token = sessions().create(User.of("ada@example.com"));
		IntFunction<String> afterJunk = (count) -> this.ada.request("GET", "/")
			.header("Cookie", "auth-token=; " + "auth-token=junk; ".repeat(count) + "auth-token=" + token)
			.send()
			.body();

		assertThat(afterJunk.apply(2)).isEqualTo("ada@example.com");
		assertThat(afterJunk.apply(3)).isEqualTo("nobody");
	}

}
