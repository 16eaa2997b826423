package dev.authstarter.provider.springsecurity;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.authstarter.account.Accounts;
import dev.authstarter.fixtures.ExistingApp;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.UserTable;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import org.springframework.security.access.AccessDeniedException;

import static dev.authstarter.fixtures.ExistingApp.roles;
import static dev.authstarter.fixtures.ExistingApp.signIn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SpringSecurityProviderTests {

	private static final String CALLBACK = "http://localhost:3000/cb";

	private static final Duration RENEWAL = Duration.ofHours(1);

	private final UserTable table = new UserTable();

	private final TestApp app = ExistingApp.app()
		.bean(UserTable.class, this.table)
		.properties("auth.providers.passkey=", "auth.second-factor.mode=optional", "auth.issuer.enabled=true",
				"auth.issuer.single-sign-on=true", "auth.issuer.clients.shop.redirect-uris=" + CALLBACK,
				"auth.keys.algorithm=ES256", "auth.providers.login.forgot-password-url=/forgot",
				"auth.providers.login.registration-url=https://example.com/join")
		.start();

	private final OAuthApp shop = new OAuthApp(this.app, "shop", CALLBACK, "");

	@BeforeEach
	void reset() {
		this.table.rows.clear();
		this.table.put("ada", "ROLE_USER");
		this.table.down = false;
		this.table.echoes = false;
		this.table.collation = UnaryOperator.identity();
		this.app.bean(Accounts.class).delete("login:ada");
		this.app.clock().advance(Duration.ofMinutes(16));
	}

	@AfterAll
	void stop() {
		this.app.close();
	}

	private Visitor ada() {
		return ExistingApp.signedIn(this.app, "ada");
	}

	private AccountScript account(Visitor visitor) {
		return new AccountScript(visitor, this.app.clock());
	}

	private JsonNode tokens(Visitor visitor) {
		return this.shop.exchange(Answer.query(silently(visitor).location()).get("code")).json();
	}

	private Answer silently(Visitor visitor) {
		return visitor.get(this.shop.authorizeUrl("provider", "", "scope", "openid", "prompt", "none"));
	}

	static Stream<Named<Consumer<UserTable>>> removals() {
		return Stream.of(Named.of("disabled", (users) -> users.disable("ada")),
				Named.of("locked", (users) -> users.lock("ada")),
				Named.of("deleted", (users) -> users.rows.remove("ada")));
	}

	@Test
	void signInThenSessionLooksLikeAFormLogin() {
		Visitor visitor = this.app.visitor();
		Answer page = visitor.open(ExistingApp.SIGN_IN + "?redirect_to=/who");
		assertThat(page.html().select(".links a").eachAttr("href")).containsExactly(this.app.url("/forgot"),
				"https://example.com/join");
		assertThat(page.submit("username", " ada ", "password", "ada-password").location()).endsWith("/who");
		JsonNode who = visitor.fetch("/who").json();
		assertThat(who.get("name").asString()).isEqualTo("ada");
		assertThat(who.get("remoteUser").asString()).isEqualTo("ada");
		assertThat(who.get("subject").asString()).isEqualTo("login:ada");
		assertThat(visitor.get("/address").body()).isEqualTo("127.0.0.1");
		assertThat(who.get("amr").toString()).isEqualTo("[\"pwd\"]");
		assertThat(roles(visitor)).containsExactly("ROLE_USER");
	}

	@Test
	void principalIsLoadedOnceAndOnlyWhenAskedFor() {
		Visitor visitor = ada();
		this.table.queries.set(0);
		visitor.fetch("/who");
		assertThat(this.table.queries).hasValue(0);
		JsonNode principal = visitor.fetch("/principal").json();
		assertThat(this.table.queries).hasValue(1);
		assertThat(principal.get("class").asString()).isEqualTo("Member");
		assertThat(principal.get("hasPassword").asBoolean()).isFalse();
	}

	@Test
	void everyRejectionLooksTheSame() {
		this.table.put("off").put("locked").put("login:bob").put("passkey:bob").put("external:bob");
		this.table.disable("off");
		this.table.lock("locked");
		this.table.rows.put("empty", new UserTable.Row("empty", "{noop}", true, false, List.of()));
		this.table.rows.put("legacy", new UserTable.Row("legacy", "no-prefix", true, false, List.of()));
		assertThat(Stream
			.of("ada wrong", "nobody wrong", "off off-password", "locked locked-password", "empty ", "legacy no-prefix",
					"login:bob login:bob-password", "passkey:bob passkey:bob-password",
					"external:bob external:bob-password", "a\0da x", " x", "x".repeat(300) + " x")
			.map((pair) -> pair.split(" ", -1))
			.map((pair) -> signIn(this.app.visitor(), pair[0], pair[1]))
			.map((answer) -> answer.status() + " " + answer.html().text())
			.distinct()).singleElement()
			.asString()
			.startsWith("400")
			.contains("That user name and password do not match.");
	}

	@Test
	void reauthenticationFillsInTheUserName() {
		Visitor visitor = ada();
		this.app.clock().advance(Duration.ofMinutes(11));
		Answer page = visitor.open(account(visitor).act("totp-begin").json().required("retry").asString());
		assertThat(page.click("[data-provider=login]").follow().html().expectFirst("#username").val()).isEqualTo("ada");
	}

	@Test
	void typedNameStaysText() {
		String name = "\"><script>alert(1)</script>";
		Answer answer = signIn(this.app.visitor(), name, "wrong");
		assertThat(answer.html().expectFirst("#username").val()).isEqualTo(name);
		assertThat(answer.body()).doesNotContain("<script>alert");
	}

	@Test
	void getWithAPasswordSignsNobodyIn() {
		Visitor visitor = this.app.visitor();
		visitor.open(ExistingApp.SIGN_IN + "?username=ada&password=ada-password");
		assertThat(visitor.fetch("/who").status()).isEqualTo(401);
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void anotherSpellingNeedsTheSameSecondFactor(boolean echoes) {
		ignoreCaseAndAccents(echoes);
		AccountScript.Phone phone = account(ada()).addApp();
		for (String spelling : List.of("ADA", "Ada", "àdá")) {
			this.app.clock().advance(Duration.ofMinutes(1));
			Visitor visitor = this.app.visitor();
			assertThat(signIn(visitor, spelling, "ada-password").location()).as(spelling).contains("/auth/factor");
			AccountScript.call(visitor, AccountScript.FACTOR, "verify", "code", phone.code());
			assertThat(visitor.fetch("/who").json().get("name").asString()).isEqualTo("ada");
		}
	}

	private void ignoreCaseAndAccents(boolean echoes) {
		this.table.collation = (name) -> name.toLowerCase(Locale.ROOT).replace('à', 'a').replace('á', 'a');
		this.table.echoes = echoes;
	}

	@Test
	void namesThatDifferInCaseAreTwoUsersIfTheStoreSaysSo() {
		this.table.rows.put("ADA", new UserTable.Row("ADA", "{noop}ada-password", true, false, List.of()));
		Visitor visitor = this.app.visitor();
		signIn(visitor, "ADA", "ada-password");
		assertThat(visitor.fetch("/who").json().get("subject").asString()).isEqualTo("login:ADA");
	}

	@ParameterizedTest
	@ValueSource(strings = { "ada", "eva" })
	void spellingsShareOneRateLimitWhetherOrNotTheUserExists(String name) {
		ignoreCaseAndAccents(false);
		List<String> spellings = List.of(name, name.toUpperCase(Locale.ROOT), name.replace('a', 'à'), name + "\u00AD");
		IntStream.range(0, 10).forEach((i) -> signIn(this.app.visitor(), spellings.get(i % 4), "wrong"));
		assertThat(signIn(this.app.visitor(), name.replace('a', 'á'), "ada-password").status()).isEqualTo(429);
	}

	@Test
	void aliasSharesTheRateLimitButAKnownBrowserHasItsOwn() {
		this.table.collation = (name) -> name.replace("@example.com", "");
		Visitor known = ada();
		known.post("/auth/logout");
		IntStream.range(0, 10).forEach((i) -> signIn(this.app.visitor(), "ada@example.com", "wrong"));
		assertThat(signIn(this.app.visitor(), "ada", "ada-password").status()).isEqualTo(429);
		assertThat(signIn(known, "ada", "ada-password").status()).isEqualTo(303);
	}

	@Test
	void storedAuthorityCannotClaimAFactor() {
		this.table.put("ada", "FACTOR_MFA");
		assertThat(ada().fetch("/who").body()).doesNotContain("FACTOR_MFA");
	}

	@Test
	void changedRolesArriveAtRenewalRefreshPasskeyAndSingleSignOn() {
		Visitor visitor = ada();
		SoftPasskey passkey = account(visitor).addPasskey();
		JsonNode tokens = tokens(visitor);
		this.table.put("ada", "ROLE_ADMIN");
		Visitor other = this.app.visitor();
		AccountScript.present(other, AccountScript.PASSKEY, passkey);
		assertThat(roles(other)).containsExactly("ROLE_ADMIN");
		assertThat(Stream.of(tokens(visitor), this.shop.refresh(OAuthApp.refreshToken(tokens)).json())
			.map((reply) -> OAuthApp.claims(OAuthApp.access(reply)).at("/properties/authorities").toString()))
			.containsOnly("[\"ROLE_ADMIN\"]");
		this.app.clock().advance(RENEWAL);
		assertThat(roles(visitor)).containsExactly("ROLE_ADMIN");
	}

	@ParameterizedTest
	@MethodSource("removals")
	void removedUserIsOutOnEveryPath(Consumer<UserTable> removal) {
		Visitor visitor = ada();
		SoftPasskey passkey = account(visitor).addPasskey();
		String refreshToken = OAuthApp.refreshToken(tokens(visitor));
		removal.accept(this.table);
		assertThat(silently(visitor).location()).contains("error=login_required");
		assertThat(this.shop.refresh(refreshToken).error()).isEqualTo("invalid_grant");
		assertThat(AccountScript.present(this.app.visitor(), AccountScript.PASSKEY, passkey).status()).isEqualTo(403);
		this.app.clock().advance(RENEWAL);
		assertThat(visitor.fetch("/who").status()).isEqualTo(401);
		assertThat(this.app.bean(Sessions.class).list("login:ada")).isEmpty();
	}

	@ParameterizedTest
	@MethodSource("removals")
	void removedUserIsOutOnceThePrincipalIsAskedFor(Consumer<UserTable> removal) {
		Visitor visitor = ada();
		removal.accept(this.table);
		assertThat(visitor.get("/principal").location()).contains("/auth?redirect_to=");
		assertThat(visitor.fetch("/who").status()).isEqualTo(401);
	}

	@Test
	void disabledUsersCodeGetsNoTokens() {
		String code = Answer.query(silently(ada()).location()).get("code");
		this.table.down = true;
		assertThat(this.shop.exchange(code).status()).isEqualTo(503);
		this.table.down = false;
		this.table.disable("ada");
		assertThat(this.shop.exchange(code).error()).isEqualTo("invalid_grant");
	}

	@Test
	void disabledUserChangesNoFactor() {
		AccountScript account = account(ada());
		this.table.disable("ada");
		assertThat(List.of("passkey-options", "totp-begin"))
			.allSatisfy((action) -> assertThat(account.act(action).status()).isEqualTo(403));
	}

	@Test
	void disabledUsersRecordGetsNoNewSession() {
		UserDetailsSession record = this.app.bean(SpringSecurityUsers.class).findSession("login", "ada").orElseThrow();
		this.table.disable("ada");
		assertThatExceptionOfType(AccessDeniedException.class)
			.isThrownBy(() -> this.app.bean(Sessions.class).create(record));
	}

	@Test
	void userWhoIsDisabledDuringMfaGetsNoSession() {
		AccountScript.Phone phone = account(ada()).addApp();
		Visitor visitor = ada();
		this.table.disable("ada");
		assertThat(AccountScript.call(visitor, AccountScript.FACTOR, "verify", "code", phone.code()).status())
			.isEqualTo(403);
		assertThat(visitor.fetch("/who").status()).isEqualTo(401);
	}

	@Test
	void aliasThatNowNamesAnotherUserEndsTheSession() {
		Visitor visitor = ada();
		this.table.rows.remove("ada");
		this.table.put("admin", "ROLE_ADMIN").collation = (name) -> name.replace("admin", "ada");
		this.app.clock().advance(RENEWAL);
		assertThat(visitor.fetch("/who").status()).isEqualTo(401);
	}

	@Test
	void storeThatIsDownGives503AndSignsNobodyOut() {
		Visitor visitor = ada();
		SoftPasskey passkey = account(visitor).addPasskey();
		String refreshToken = OAuthApp.refreshToken(tokens(visitor));
		this.table.down = true;
		this.app.clock().advance(RENEWAL);
		IntStream.range(0, 11)
			.forEach((i) -> assertThat(signIn(this.app.visitor(), "ada", "ada-password").status()).isEqualTo(503));
		assertThat(AccountScript.present(this.app.visitor(), AccountScript.PASSKEY, passkey).status()).isEqualTo(503);
		assertThat(this.shop.refresh(refreshToken).status()).isEqualTo(503);
		assertThat(silently(visitor).status()).isEqualTo(503);
		assertThat(visitor.fetch("/principal").status()).isEqualTo(503);
		assertThat(visitor.fetch("/who").status()).isEqualTo(200);
		this.table.down = false;
		assertThat(visitor.fetch("/principal").status()).isEqualTo(200);
		assertThat(this.shop.refresh(refreshToken).status()).isEqualTo(200);
		assertThat(silently(visitor).location()).contains("code=");
		assertThat(ada().fetch("/who").status()).isEqualTo(200);
	}

	@Test
	void storeThatHangsDelaysOneRequestAMinute() {
		Visitor visitor = ada();
		this.app.clock().advance(RENEWAL);
		this.table.collation = (name) -> {
			this.app.clock().advance(Duration.ofSeconds(5));
			throw new IllegalStateException("Timed out");
		};
		this.table.queries.set(0);
		IntStream.range(0, 3).forEach((i) -> assertThat(visitor.fetch("/who").status()).isEqualTo(200));
		assertThat(this.table.queries).hasValue(1);
		this.table.collation = UnaryOperator.identity();
		this.table.disable("ada");
		this.app.clock().advance(Duration.ofMinutes(1));
		assertThat(visitor.fetch("/who").status()).isEqualTo(401);
	}

	@Test
	void userWithAThousandGroupsHasThemAllAndASmallCookie() {
		String[] groups = IntStream.range(0, 1000).mapToObj("ROLE_DEPARTMENT_%04d"::formatted).toArray(String[]::new);
		this.table.put("ada", groups);
		Visitor visitor = ada();
		assertThat(visitor.cookies().get("auth-token")).hasSizeLessThan(1000);
		assertThat(roles(visitor)).containsExactly(groups);
		SoftPasskey passkey = account(visitor).addPasskey();
		Visitor other = this.app.visitor();
		AccountScript.present(other, AccountScript.PASSKEY, passkey);
		this.app.clock().advance(RENEWAL);
		assertThat(roles(other)).containsExactly(groups);
	}

	@Test
	void subjectOfADisabledUserRevokesTheirSessions() {
		ignoreCaseAndAccents(false);
		Visitor visitor = ada();
		this.table.disable("ada");
		SpringSecurityUsers users = this.app.bean(SpringSecurityUsers.class);
		assertThat(users.findSession("login", "ada")).isEmpty();
		assertThat(users.findSubject("login", "nobody")).isEmpty();
		this.app.bean(Sessions.class).revokeAll(users.findSubject("login", "ADA").orElseThrow());
		assertThat(visitor.fetch("/who").status()).isEqualTo(401);
		assertThatIllegalArgumentException().isThrownBy(() -> users.findSubject("passkey", "ada"));
	}

	@Test
	void clientOfTheIssuerSeesTheNameAndRoles() {
		String token = ada().cookies().get("auth-token");
		try (TestApp api = TestApp.with(ExistingApp.class)
			.clock(this.app.clock())
			.properties("auth.client.issuer=" + this.app.url("/auth"), "auth.store.type")
			.start()) {
			assertThat(api.visitor().request("GET", "/who").bearer(token).send().body()).contains("\"name\":\"ada\"",
					"ROLE_USER");
			assertThat(api.visitor().request("GET", "/principal").bearer(token).send().body())
				.contains("\"username\":\"ada\"");
		}
	}

}
