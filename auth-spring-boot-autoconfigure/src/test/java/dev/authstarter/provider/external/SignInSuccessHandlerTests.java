package dev.authstarter.provider.external;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import dev.authstarter.fixtures.ExistingApp;
import dev.authstarter.fixtures.InstantProvider;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.UserTable;
import dev.authstarter.internal.Bytes;
import dev.authstarter.session.Sessions;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.SignInPolicy;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.ldap.userdetails.LdapUserDetailsImpl;
import org.springframework.security.oauth2.client.registration.ClientRegistrationRepository;
import org.springframework.security.oauth2.client.registration.InMemoryClientRegistrationRepository;
import org.springframework.security.web.authentication.preauth.PreAuthenticatedAuthenticationToken;
import org.springframework.security.web.authentication.rememberme.TokenBasedRememberMeServices;

import static org.assertj.core.api.Assertions.assertThat;

/** Spring Security's own login filters, in an application with no handler. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SignInSuccessHandlerTests {

	private static final AtomicInteger PEOPLE = new AtomicInteger();

	private final UserTable table = new UserTable();

	private final List<Identity> identities = new CopyOnWriteArrayList<>();

	private IdentityProviderStub idp;

	private TestApp app;

	private SpringLogins logins;

	private Visitor browser;

	private String name;

	private volatile boolean rejects;

	@BeforeAll
	void start() throws Exception {
		this.idp = new IdentityProviderStub();
		this.app = TestApp.with(SpringLogins.class, ExistingApp.class, OwnLogin.class)
			.bean(UserTable.class, this.table)
			.bean(Provider.class, new InstantProvider())
			.bean(ClientRegistrationRepository.class,
					new InMemoryClientRegistrationRepository(
							Stream.of("corp", "partner", "instant", "external").map(this.idp::registration).toList()))
			.bean(SignInPolicy.class, new SignInPolicy() {
				@Override
				public void check(SignIn signIn) {
					SignInSuccessHandlerTests.this.identities.add(signIn.identity());
					if (SignInSuccessHandlerTests.this.rejects) {
						throw new SignInException("not_allowed", "The test asked for it");
					}
				}
			})
			.properties("auth.second-factor.mode=optional", "auth.providers.passkey.for-providers=corp",
					"auth.issuer.enabled=true", "auth.issuer.single-sign-on=true",
					"auth.issuer.clients.web.redirect-uris=http://localhost:3000/cb",
					"auth.providers.corp.type=external", "auth.providers.corp.login-url=/oauth2/authorization/corp")
			.start();
		this.logins = this.app.bean(SpringLogins.class);
	}

	@AfterAll
	void stop() {
		this.app.close();
		this.idp.close();
	}

	@BeforeEach
	void newPerson() {
		this.name = "person" + PEOPLE.incrementAndGet();
		this.table.put(this.name, "ROLE_STAFF");
		this.table.collation = UnaryOperator.identity();
		this.table.echoes = false;
		this.rejects = false;
		this.browser = this.app.visitor();
	}

	private Answer formLogin(String prefix, String typed) {
		return this.browser.post(prefix + "/login", "username", typed, "password", this.name + "-password",
				"remember-me", "on");
	}

	private Answer oauth2Login(String registration, Map<String, Object> claims, Map<String, Object> userInfo) {
		return this.idp.callback(this.browser.get("/oauth2/authorization/" + registration), this.name, claims, userInfo)
			.send();
	}

	private Answer oauth2Login(String registration) {
		return oauth2Login(registration, Map.of(), Map.of());
	}

	private Answer standIn(Authentication authentication) {
		this.logins.standIn = authentication;
		return this.browser.post("/stand-in");
	}

	private String who(String field) {
		JsonNode value = this.browser.fetch("/who").json().required(field);
		return value.isString() ? value.asString() : value.toString();
	}

	private AccountScript account() {
		return new AccountScript(this.browser, this.app.clock());
	}

	/**
	 * Also with every cookie value that the response has, even one that it then expires.
	 */
	private void assertNotAuthenticated(Answer answer, String prefix) {
		assertThat(this.browser.copy().fetch(prefix + "/name").status()).isEqualTo(401);
		assertThat(answer.setCookies()).filteredOn((cookie) -> !cookie.matches("[^=]+=(;.*)?"))
			.allMatch((cookie) -> cookie.startsWith("JSESSIONID=") || cookie.startsWith("auth-flow-"));
		assertThat(this.logins.series).allMatch((series) -> this.logins.tokens.getTokenForSeries(series) == null);
	}

	@ParameterizedTest
	@ValueSource(strings = { "", "/persistent" })
	void formLoginWhenMfaIsDueThenNeitherContextNorRememberMeIsLeft(String prefix) {
		formLogin(prefix, this.name);
		AccountScript.Phone phone = account().addApp();
		this.browser = this.app.visitor();
		Answer answer = formLogin(prefix, this.name);
		assertNotAuthenticated(answer, prefix);
		answer.follow().submit("code", phone.code());
		assertThat(this.browser.fetch(prefix + "/name").body()).isEqualTo(this.name);
		assertThat(who("amr")).isEqualTo("[\"pwd\",\"otp\",\"mfa\"]");
		assertThat(ExistingApp.roles(this.browser)).containsExactly("ROLE_STAFF");
		this.app.bean(Sessions.class).revokeAll("external:" + this.name);
		assertThat(this.browser.fetch(prefix + "/name").status()).isEqualTo(401);
	}

	@ParameterizedTest
	@ValueSource(strings = { "", "/persistent" })
	void formLoginWhenRejectedThenNeitherContextNorRememberMeIsLeft(String prefix) {
		this.rejects = true;
		int rows = this.logins.series.size();
		Answer answer = formLogin(prefix, this.name);
		assertThat(answer.error()).isEqualTo("not_allowed");
		assertThat(this.logins.series).hasSize(prefix.isEmpty() ? rows : rows + 1);
		assertNotAuthenticated(answer, prefix);
	}

	@Test
	void formLoginWhenARepositoryFailsThenTheRestIsStillCleared() {
		Answer answer = this.browser.post("/persistent/login", "username", this.name, "password",
				this.name + "-password", "remember-me", "on", "fail-to-clear", "true");
		assertThat(answer.status()).isGreaterThanOrEqualTo(302);
		assertNotAuthenticated(answer, "/persistent");
	}

	@Test
	void formLoginPublishesOneSuccessEventAndOnlyAfterMfa() {
		formLogin("", this.name);
		AccountScript.Phone phone = account().addApp();
		this.browser = this.app.visitor();
		this.logins.successes.clear();
		Answer factor = formLogin("", this.name).follow();
		assertThat(this.logins.successes).isEmpty();
		factor.submit("code", phone.code());
		assertThat(this.logins.successes).containsExactly(this.name);
	}

	@Test
	void formLoginWhenPostedCrossSiteThenRefuses() {
		Answer answer = this.browser.request("POST", "/login")
			.form("username", this.name, "password", this.name + "-password", "remember-me", "on")
			.from("https://other.example")
			.send();
		assertThat(answer.error()).isEqualTo("cross_site");
		assertNotAuthenticated(answer, "");
	}

	@Test
	void formLoginReturnsToTheSavedRequestOnceAndKeepsTheHttpSessionsData() {
		this.browser.get("/public/cart?item=tea");
		assertThat(this.browser.get("/name?a=b%20c").location()).endsWith("/login");
		assertThat(formLogin("", this.name).location()).isEqualTo(this.app.url("/name?a=b%20c"));
		assertThat(this.browser.get("/public/cart").body()).isEqualTo("tea");
		assertThat(formLogin("", this.name).location()).isEqualTo(this.app.url("/"));
		assertThat(this.logins.registry.getAllPrincipals()).isEmpty();
	}

	@Test
	void formLoginWhenTheServiceReturnsTheTypedNameThenEverySpellingIsOneSubject() {
		this.table.collation = (name) -> name.toLowerCase(Locale.ROOT);
		this.table.echoes = true;
		formLogin("", this.name.toUpperCase(Locale.ROOT));
		assertThat(who("subject")).isEqualTo("external:" + this.name);
	}

	@Test
	void formLoginWhenTwoUsersDifferOnlyInCaseThenTheyStayApart() {
		this.name = this.name.toUpperCase(Locale.ROOT);
		this.table.put(this.name);
		formLogin("", this.name);
		assertThat(who("subject")).isEqualTo("external:" + this.name);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|',
			value = { "ADA|UID=ADA,ou=People", "a@b.example|uid=ada, ou=people", "ada|uid=ada \u200b,ou=people" })
	void loginWhenThePrincipalIsAnLdapEntryThenItsDnIsTheSubject(String typed, String dn) {
		LdapUserDetailsImpl.Essence entry = new LdapUserDetailsImpl.Essence();
		entry.setUsername(typed);
		entry.setDn(dn);
		standIn(UsernamePasswordAuthenticationToken.authenticated(entry.createUserDetails(), null, List.of()));
		assertThat(who("subject")).isEqualTo("external:uid=ada,ou=people");
	}

	@Test
	void loginKeepsNoAuthorityOrNameThatBelongsToASession() {
		standIn(UsernamePasswordAuthenticationToken.authenticated("instant:ADA", null,
				AuthorityUtils.createAuthorityList("ROLE_A", "FACTOR_MFA", "SESSION_admin", "SCOPE_write")));
		assertThat(who("authorities")).isEqualTo("[\"SESSION_spring-security\",\"ROLE_A\",\"FACTOR_PASSWORD\"]");
		assertThat(who("name")).isEqualTo("external:instant:ada");
	}

	@Test
	void loginWhenNotAuthenticatedThenFails() {
		Answer answer = standIn(UsernamePasswordAuthenticationToken.unauthenticated(this.name, null));
		assertThat(answer.error()).isEqualTo("server_error");
		assertNotAuthenticated(answer, "");
	}

	@Test
	void oneTimeTokenLoginGivesTheSameSubjectAsFormLogin() {
		this.browser.post("/ott/generate", "username", this.name);
		this.browser.post("/login/ott", "token", this.logins.oneTimeToken);
		assertThat(who("subject")).isEqualTo("external:" + this.name);
		assertThat(who("authorities")).contains("FACTOR_OTT", "ROLE_STAFF");
	}

	private void giveOldRememberMeCookie() {
		MockHttpServletResponse earlier = new MockHttpServletResponse();
		new TokenBasedRememberMeServices("key", this.table).onLoginSuccess(new MockHttpServletRequest(), earlier,
				UsernamePasswordAuthenticationToken.authenticated(this.table.loadUserByUsername(this.name), null,
						List.of()));
		this.browser.cookies().put("remember-me", earlier.getCookie("remember-me").getValue());
	}

	@Test
	void rememberMeLoginBecomesASessionThatIsNeverRecent() {
		giveOldRememberMeCookie();
		this.browser.get("/name");
		assertThat(this.browser.cookies()).doesNotContainKey("remember-me");
		assertThat(who("subject")).isEqualTo("external:" + this.name);
		assertThat(this.browser.fetch("/recent").error()).isEqualTo("insufficient_user_authentication");
	}

	@Test
	void rememberMeLoginGivesANativeAppNoCodeUnasked() {
		try (TestApp deployed = TestApp.with(SpringLogins.class)
			.bean(UserTable.class, this.table)
			.bean(ClientRegistrationRepository.class,
					new InMemoryClientRegistrationRepository(this.idp.registration("corp")))
			.properties("auth.base-url=https://app.example", "auth.secret=" + Bytes.randomText(32),
					"server.forward-headers-strategy=native", "auth.issuer.enabled=true",
					"auth.issuer.clients.phone.redirect-uris=com.example.app:/cb")
			.start()) {
			this.browser = deployed.visitor();
			giveOldRememberMeCookie();
			this.browser.get(new OAuthApp(deployed, "phone", "com.example.app:/cb", "").authorizeUrl("provider", ""));
			assertThat(this.browser.get("/name").location()).startsWith("https://app.example/auth/confirm-app");
		}
	}

	@Test
	void oauth2LoginKeepsNameAndAuthoritiesAndTwoRegistrationsApart() {
		oauth2Login("corp");
		assertThat(List.of(who("subject"), who("name"), who("amr"))).containsExactly("corp:" + this.name,
				this.name + "-name", "[\"fed\"]");
		assertThat(ExistingApp.roles(this.browser)).containsExactly("OIDC_USER");
		oauth2Login("partner");
		assertThat(who("subject")).isEqualTo("partner:" + this.name);
	}

	@ParameterizedTest
	@ValueSource(strings = { "instant", "external" })
	void oauth2LoginWhenTheRegistrationIdIsAnotherProvidersNameThenFails(String registration) {
		Answer answer = oauth2Login(registration);
		assertThat(answer.error()).isEqualTo("server_error");
		assertNotAuthenticated(answer, "");
	}

	@Test
	void oauth2LoginHasAnEmailOnlyIfItsSourceSaysThatItIsVerified() {
		this.identities.clear();
		oauth2Login("partner", Map.of("email", "A@example.com", "email_verified", true), Map.of());
		oauth2Login("partner", Map.of("email", "a@example.com"), Map.of());
		oauth2Login("partner", Map.of("email_verified", true), Map.of("email", "a@example.com"));
		assertThat(this.identities).extracting((identity) -> identity.email().orElse(null))
			.containsExactly("a@example.com", null, null);
	}

	@Test
	void stepUpWhenTheIdentityProviderReusesItsSessionThenStopsAndSaysSo() {
		Map<String, Object> old = Map.of("auth_time", this.app.clock().instant().getEpochSecond() - 3600);
		oauth2Login("corp", old, Map.of());
		this.browser.open("/recent").click("[data-provider=corp]");
		Answer page = oauth2Login("corp", old, Map.of()).follow();
		assertThat(page.error()).isEqualTo("insufficient_user_authentication");
		page.click("a[href*=prompt]").click("[data-provider=corp]");
		assertThat(oauth2Login("corp").follow().body()).isEqualTo("recent");
	}

	@Test
	void stepUpWhenSameSiteWithholdsTheSessionCookieThenSpringStillFindsItsRequest() {
		oauth2Login("corp", Map.of("auth_time", this.app.clock().instant().getEpochSecond() - 3600), Map.of());
		Answer redirect = this.browser.get(this.browser.open("/recent").click("[data-provider=corp]").location());
		this.browser.cookies().remove("auth-token");
		assertThat(this.idp.callback(redirect, this.name, Map.of(), Map.of()).send().follow().body())
			.isEqualTo("recent");
		assertThat(this.app.bean(Sessions.class).list("corp:" + this.name)).hasSize(1);
	}

	@Test
	void loginsAuthoritiesGetNoRefreshTokenSingleSignOnOrPasskey() {
		OAuthApp client = OAuthApp.of(this.app);
		this.browser.get(client.authorizeUrl("provider", ""));
		JsonNode tokens = client.exchange(Answer.query(oauth2Login("corp").location()).get("code")).json();
		assertThat(tokens.propertyNames()).contains("access_token").doesNotContain("refresh_token");
		oauth2Login("corp");
		assertThat(this.browser.get(client.authorizeUrl("provider", "", "prompt", "none")).location())
			.contains("error=login_required");
		assertThat(account().act("passkey-options").error()).isEqualTo("passkey_not_offered");
	}

	@Test
	void samlLoginMayBePostedCrossSiteAndHasItsRegistrationId() {
		this.logins.standIn = new SamlLikeAuthentication("Ada", "campus");
		this.browser.request("POST", "/stand-in").from("https://idp.example").send();
		assertThat(who("subject")).isEqualTo("campus:Ada");
	}

	/** Has the one method by which Spring Security's SAML result is recognised. */
	static class SamlLikeAuthentication extends PreAuthenticatedAuthenticationToken {

		private final String registrationId;

		SamlLikeAuthentication(String name, String registrationId) {
			super(name, null, AuthorityUtils.createAuthorityList("ROLE_IDP"));
			this.registrationId = registrationId;
		}

		public String getRelyingPartyRegistrationId() {
			return this.registrationId;
		}

	}

}
