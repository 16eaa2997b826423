package dev.authstarter.hardening;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.LogText;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.provider.password.internal.PasswordHasher;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.context.MessageSource;
import org.springframework.context.support.StaticMessageSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

/** The documented limits at their boundaries, where no other test has them. */
class InputLimitTests extends ShopTests {

	private static final String LINK = "/auth/link/authorize";

	private final Set<Locale> locales = ConcurrentHashMap.newKeySet();

	@Override
	protected TestApp.Builder configure() {
		MessageSource messages = new StaticMessageSource() {

			@Override
			protected String resolveCodeWithoutArguments(String code, Locale locale) {
				InputLimitTests.this.locales.add(locale);
				return (code.equals("auth.link.title") && locale.getLanguage().equals("de")) ? "Anmelden" : null;
			}

		};
		return OAuthApp.issuerApp()
			.properties("auth.providers.code=", "auth.providers.password=", "auth.limits.requests-per-ip=4",
					"server.forward-headers-strategy=native")
			.initializer((context) -> context.registerBean("messageSource", MessageSource.class, () -> messages));
	}

	private List<StoreEntry> entries() {
		List<StoreEntry> entries = new ArrayList<>();
		this.app.bean(AuthStore.class).forEach(entries::add);
		return entries;
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void formTakes64KilobytesAndAHundredParameters(boolean chunked) {
		String url = this.app.url(LINK);
		assertThat(RawHttp.post(url, "email=" + "x".repeat(65_536 - 6), chunked).error()).isEqualTo("invalid_claim");
		assertThat(RawHttp.post(url, "email=" + "x".repeat(65_537 - 6), chunked).error())
			.isEqualTo("request_too_large");
		assertThat(RawHttp.post(url, "email=x&".repeat(100), chunked).error()).isEqualTo("invalid_claim");
		assertThat(RawHttp.post(url + "?email=x", "email=x&".repeat(100), chunked).error())
			.isEqualTo("request_too_large");
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void formReadsTheSameInChunks(boolean chunked) {
		RawHttp.post(this.app.url(LINK + "?plan=first"), "email=a%2Bb@example.com&plan=second&note=%C3%A9+1&bare",
				chunked);
		assertThat(this.shop.recordingMessageSender.last().to()).isEqualTo("a+b@example.com");
		assertThat(this.shop.recordingMessageSender.last().parameters())
			.isEqualTo(Map.of("plan", "first", "note", "\u00e9 1", "bare", ""));
		assertThat(RawHttp.post(this.app.url(LINK), "email=%zz", chunked).error()).isEqualTo("invalid_request");
		String refresh = OAuthApp.refreshToken(OAuthApp.of(this.app).signIn());
		assertThat(
				RawHttp.post(this.app.url("/auth/token"), "grant_type=refresh_token&refresh_token=" + refresh, chunked)
					.status())
			.isEqualTo(200);
	}

	@Test
	void multipartFormMustSayHowLongItIs() {
		byte[] body = "--b\r\nContent-Disposition: form-data; name=\"email\"\r\n\r\nada@example.com\r\n--b--\r\n"
			.getBytes(StandardCharsets.UTF_8);
		String type = "multipart/form-data; boundary=b";
		assertThat(RawHttp.post(this.app.url(LINK), type, body, true).error()).isEqualTo("invalid_request");
		assertThat(RawHttp.post(this.app.url(LINK), type, body, false).status()).isEqualTo(200);
		assertThat(this.shop.recordingMessageSender.messages).hasSize(1);
	}

	@Test
	void flowTakesTwentyParametersOfAThousandCharactersAndATargetOf1500() {
		String twenty = IntStream.range(0, 20).mapToObj("p%d=1"::formatted).collect(Collectors.joining("&", "?", ""));
		assertThat(this.ada.get(LINK + twenty).status()).isEqualTo(200);
		assertThat(this.ada.get(LINK + twenty + "&more=1").error()).isEqualTo("request_too_large");
		for (int length : new int[] { 999, 1000 }) {
			this.ada.get(LINK + "?a=" + "x".repeat(length)).submit("email", "ada@example.com");
			assertThat(this.shop.recordingMessageSender.last().parameters().containsKey("a")).isEqualTo(length == 999);
		}
		String target = "/" + "x".repeat(1499);
		assertThat(this.ada.get("/auth/instant/authorize?redirect_to=" + target).location()).endsWith(target);
		assertThat(this.ada.get("/auth/instant/authorize?redirect_to=" + target + "x").location())
			.isEqualTo(this.app.url("/"));
	}

	@Test
	void addressTakes254Characters() {
		String longest = "a".repeat(64) + "@" + ("b".repeat(60) + ".").repeat(3) + "exampl";
		assertThat(longest).hasSize(254);
		assertThat(this.ada.post(LINK, "email", longest).status()).isEqualTo(200);
		assertThat(this.ada.post(LINK, "email", longest + "e").error()).isEqualTo("invalid_claim");
		assertThat(this.ada.post(LINK, "email", "a".repeat(65) + "@example.com").error()).isEqualTo("invalid_claim");
	}

	@Test
	void newPasswordTakes256Characters() {
		IntFunction<Answer> register = (length) -> this.ada.post("/auth/password/register", "email", "ada@example.com",
				"password", "\uD83D\uDD11".repeat(length), "repeat", "\uD83D\uDD11".repeat(length));
		assertThat(register.apply(256).status()).isEqualTo(200);
		assertThat(register.apply(257).error()).isEqualTo("validation_error");
	}

	@Test
	void passwordAtSignInTakes4096Characters() {
		for (int length : List.of(4096, 4097)) {
			String email = length + "@example.com";
			String password = "x".repeat(length);
			this.app.bean(PasswordStore.class).add(email, PasswordHasher.defaultEncoder().encode(password));
			assertThat(this.ada.post("/auth/password/authorize", "email", email, "password", password).error())
				.isEqualTo((length == 4096) ? "" : "invalid_password");
		}
	}

	@Test
	void phoneNumberTakes32Characters() {
		assertThat(Address.phone("+44" + " ".repeat(20) + "7400123456", null)).isPresent();
		assertThat(Address.phone("+44" + " ".repeat(21) + "7400123456", null)).isEmpty();
	}

	@Test
	void userAgentAndLoggedTextAreCutOff() {
		this.ada.request("GET", "/auth/instant/authorize?user=agent").header("User-Agent", "x".repeat(5000)).send();
		assertThat(sessions().list("id-agent@example.com").get(0).userAgent()).contains("x".repeat(256));
		assertThat(LogText.of("x".repeat(201))).isEqualTo("x".repeat(200) + "...");
	}

	@Test
	void clientsRequestMustFitTheFlow() {
		OAuthApp client = OAuthApp.of(this.app);
		assertThat(client.code("client_id", "c".repeat(128))).isNotEmpty();
		assertThat(client.authorize("client_id", "c".repeat(129)).error()).isEqualTo("invalid_client");
		String longest = client.redirectUri() + "x".repeat(1000 - client.redirectUri().length());
		assertThat(client.code("redirect_uri", longest)).isNotEmpty();
		assertThat(client.authorize("redirect_uri", longest + "x").error()).isEqualTo("invalid_redirect_uri");
		assertThat(client.code("state", "s".repeat(1500))).isNotEmpty();
		assertThat(Answer.query(client.authorize("state", "s".repeat(2500)).location()))
			.containsEntry("error_description", "request_too_large");
	}

	@Test
	void stateTooLongToSendBackIsStillAClearRefusal() {
		OAuthApp client = OAuthApp.of(this.app);
		Answer answer = this.ada.post("/auth/authorize", "client_id", client.id(), "redirect_uri", client.redirectUri(),
				"response_type", "code", "state", "s".repeat(30_000));
		assertThat(answer.error()).as("%d", answer.status()).isEqualTo("request_too_large");
	}

	@Test
	void longParameterAtTheChooserIsLeftBehind() {
		assertThat(this.ada.get("/auth?provider=link&a=1&note=" + "!".repeat(4000)).location())
			.isEqualTo(this.app.url(LINK + "?a=1"));
	}

	@Test
	void builtInPageIsShownIfItsReplacementsUrlWouldBeTooLong() {
		String failing = "/auth/instant/authorize?fail=access_denied&note=";
		try (TestApp other = OAuthApp.issuerApp().properties("auth.ui.pages.error=/public/page").start()) {
			assertThat(other.visitor().get(failing + "!").location()).startsWith(other.url("/public/page?"));
			assertThat(other.visitor().get(failing + "!".repeat(900) + "&redirect_to=/" + "!".repeat(900)).error())
				.isEqualTo("access_denied");
		}
	}

	@Test
	void tokenTakes16KilobytesAndJson32Levels() {
		assertThat(sessions().verify(sessions().create(new User("a", "x".repeat(11_000), List.of())))).isPresent();
		assertThatThrownBy(() -> sessions().create(new User("a", "x".repeat(12_000), List.of())))
			.hasMessageContaining("16384");
		IntFunction<String> nested = (depth) -> "{\"a\":".repeat(depth) + "1" + "}".repeat(depth);
		assertThat(Json.readObject(nested.apply(32))).isPresent();
		assertThat(Json.readObject(nested.apply(33))).isEmpty();
	}

	@Test
	void requestsThatSendAndGuessNothingStoreNothing() {
		OAuthApp client = OAuthApp.of(this.app);
		client.signIn();
		List<StoreEntry> before = entries();
		for (String path : List.of("/orders", "/auth", LINK, "/auth/link/callback?token=a", "/auth/password/change",
				client.authorizeUrl("provider", "link"), "/auth/userinfo", "/auth/session")) {
			withCookie("a.b.c").open(path);
		}
		this.ada.post(LINK, "email", "no address");
		this.ada.post("/auth/code/authorize", "action", "verify", "code", "123456");
		this.ada.post("/auth/logout");
		client.exchange("made-up");
		client.refresh("made-up");
		client.post("/auth/revoke", "token", "made-up");
		assertThat(entries()).containsExactlyInAnyOrderElementsOf(before);
	}

	private int sendFrom(String address) {
		return this.app.visitor()
			.request("POST", LINK)
			.header("X-Forwarded-For", address)
			.form("email", UUID.randomUUID() + "@example.com")
			.send()
			.status();
	}

	@Test
	void oneAddressStopsAddingEntriesAtItsLimitAndAllOfThemExpire() {
		this.ada.get(LINK);
		List<StoreEntry> before = entries();
		assertThat(IntStream.range(0, 20).map((i) -> sendFrom("203.0.113.7")).filter((status) -> status == 200))
			.hasSize(4);
		assertThat(entries()).filteredOn((entry) -> !before.contains(entry)).hasSize(1 + 3 * 4);
		Answer verify = this.ada.post("/auth/code/authorize", "email", "ada@example.com");
		assertThat(verify.submit("code", "1").error()).isEqualTo("invalid_code");
		this.ada.post("/auth/password/authorize", "email", "bob@example.com", "password", "");
		advance(Duration.ofDays(1));
		assertThat(before).containsAll(entries());
	}

	@Test
	void oneIpv6BlockCannotMultiplyItsLimitAndOneNetworkCannotUseUpTheBlocks() {
		assertThat(IntStream.range(0, 50).map((i) -> sendFrom("2001:db8:1::" + i)).filter((status) -> status == 200))
			.hasSize(4);
		assertThat(IntStream.range(1, 50)
			.map((i) -> sendFrom("2001:db8:1:" + i + "::1"))
			.filter((status) -> status == 200)).hasSize(36);
		int full = entries().size();
		assertThat(sendFrom("2001:db8:1:ffff::1")).isEqualTo(429);
		assertThat(entries()).hasSize(full);
		assertThat(sendFrom("2001:db8:2::1")).isEqualTo(200);
	}

	@Test
	void inventedLanguagesDoNotFillTheApplicationsMessageSource() {
		Function<String, Answer> inLanguage = (
				tag) -> this.ada.request("GET", LINK).header("Accept-Language", tag).send();
		inLanguage.apply("tlh");
		for (int i = 0; i < 150; i++) {
			inLanguage.apply("qq-%03d".formatted(i));
		}
		assertThat(this.locales).contains(Locale.forLanguageTag("tlh"))
			.filteredOn((locale) -> locale.getLanguage().equals("qq"))
			.hasSize(99);
		assertThat(inLanguage.apply("de-999").html().title()).isEqualTo("Anmelden");
		inLanguage.apply("pt-BR");
		assertThat(this.locales).contains(Locale.forLanguageTag("pt-BR"));
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void routeThatTheIssuerSharesWithTheChooserHasTheSameLimits(boolean chunked) {
		try (TestApp atRoot = OAuthApp.issuerApp().properties("auth.base-path=/").start()) {
			String url = atRoot.url("/authorize");

			assertThat(RawHttp.post(url, "client_id=web&note=" + "x".repeat(65_536), chunked).error())
				.isEqualTo("request_too_large");
			assertThat(RawHttp.post(url, "client_id=%zz", chunked).error()).isEqualTo("invalid_request");
		}
	}

	@Test
	void bodyThatIsNoFormIsNotReadAsOne() {
		RawHttp.post(this.app.url(LINK), "text/plain", "email=ada@example.com".getBytes(StandardCharsets.UTF_8), true);

		assertThat(this.shop.recordingMessageSender.messages).isEmpty();
	}

}
