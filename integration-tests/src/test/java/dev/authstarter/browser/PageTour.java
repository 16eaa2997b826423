package dev.authstarter.browser;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;

import dev.authstarter.account.EmailChanger;
import dev.authstarter.message.Message;
import dev.authstarter.message.internal.MailComposer;
import dev.authstarter.message.internal.SentMessageListener;
import dev.authstarter.session.SessionContext;
import dev.authstarter.session.SessionSubject;
import dev.authstarter.session.SessionType;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.session.Sessions;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.signin.internal.DefaultSessionFactory;
import dev.authstarter.signin.internal.completion.DefaultSignInHandler;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.AuthenticatorApp;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;

import org.springframework.context.support.GenericApplicationContext;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.annotation.RegisteredOAuth2AuthorizedClient;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.LocaleResolver;
import org.springframework.web.servlet.i18n.CookieLocaleResolver;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Walks through every built-in page and mail in one language, over HTTP, and keeps each.
 */
final class PageTour {

	private static final String PKCE = "&response_type=code&code_challenge_method=S256&code_challenge="
			+ "c".repeat(43);

	private static final String CLIENT = "&scope=openid&redirect_uri=https://blog.example/back" + PKCE;

	private static final AtomicReference<Message> LAST_SENT = new AtomicReference<>();

	/** By the template's name, with any variant after a dot. */
	private final Map<String, Document> pages = new LinkedHashMap<>();

	private final TestApp app;

	private final String language;

	private final String email;

	private PageTour(TestApp app, String language) {
		this.app = app;
		this.language = language;
		this.email = "1815.a.name.too.long.for.one.line@" + language + ".example.com";
	}

	static TestApp.Builder app() {
		return TestApp.with(SupportDesk.class, Repositories.class)
			.bean(SentMessageListener.class, LAST_SENT::set)
			.properties("auth.connections.acme.domains=acme.example", "auth.connections.acme.enabled=false",
					"auth.connections.acme.oidc.issuer=https://login.acme.example",
					"auth.connections.acme.oidc.client-id=app", "auth.connections.acme.oidc.client-secret=secret")
			.bean(Provider.class, new Confirming())
			.bean(EmailChanger.class, (subject, from, to) -> EmailChanger.Result.changed())
			.bean(SessionTypes.class, SessionTypes.of(Member.class))
			.initializer((context) -> context.registerBean(SignInHandler.class, () -> handler(context)))
			.bean(UserDetailsService.class,
					new InMemoryUserDetailsManager(User.withUsername("ada").password("{noop}correct horse").build()))
			.initializer((context) -> context.registerBean("localeResolver", LocaleResolver.class,
					() -> new CookieLocaleResolver("lang")))
			.properties("auth.ui.languages=all", "auth.ui.theme.title=Acme (EU)", "auth.messages.sender=inbox",
					"auth.providers.github.client-id=acme", "auth.providers.github.client-secret=unused",
					"auth.providers.github.store-tokens=true", "auth.public-paths=/repositories",
					"auth.providers.link=", "auth.providers.code=", "auth.providers.password=",
					"auth.providers.login.type=spring-security", "auth.providers.login.forgot-password-url=/forgot",
					"auth.providers.login.registration-url=/join", "auth.providers.passkey.offer=true",
					"auth.second-factor.mode=optional", "auth.second-factor.remember-browser=30d",
					"auth.session.cookie.same-site=strict", "auth.limits.messages-per-address=20",
					"auth.account.actions=change-password,change-email,export,delete", "auth.audit.enabled=true",
					"auth.issuer.enabled=true", "auth.issuer.single-sign-on=true",
					"auth.issuer.clients.blog.redirect-uris=https://blog.example/back",
					"auth.issuer.third-parties=registration", "auth.resources.notes.path=/mcp",
					"auth.resources.notes.scopes=notes:read,notes:write", "auth.issuer.clients.tv.grants=device_code",
					"auth.issuer.clients.tv.name=4K TV (hall)");
	}

	/** Only a member's address can change. Everybody else gets the built-in session. */
	private static SignInHandler handler(GenericApplicationContext context) {
		SignInHandler builtIn = new DefaultSignInHandler(
				() -> context.getBeanProvider(DefaultSessionFactory.class).stream().toList());
		return (signIn) -> signIn.identity()
			.email()
			.filter((email) -> email.startsWith("member."))
			.<SignInResult>map((email) -> SignInResult.session(new Member(UUID.randomUUID().toString(), email)))
			.orElseGet(() -> builtIn.handle(signIn));
	}

	static Map<String, Document> of(TestApp app, String language) {
		app.clock().advance(Duration.ofDays(1));
		PageTour tour = new PageTour(app, language);
		tour.byLink();
		tour.byUserName();
		tour.byCodeWithANewFactor();
		Visitor ada = tour.register();
		tour.keep("account.new", ada.get(AccountScript.PAGE));
		tour.asClient(ada);
		tour.asThirdParty(ada);
		tour.onADevice(ada);
		tour.asSupportStaff(ada);
		tour.manageAccountAndReset(ada);
		tour.changeAndDeleteAnAccount();
		return tour.pages;
	}

	private void byLink() {
		Visitor ada = visitor();
		Answer link = keep("link", keep("chooser", ada.open("/auth")).click("[data-provider=link]"));
		keep("link-sent", keep("link.error", link.submit("email", "ada@")).submit("email", this.email));
		keepMail("mail.link", composer().compose(sent()));
		keep("link-confirm", visitor().get(sent().secret()));
		Answer offer = keep("passkey-offer", ada.get(sent().secret()));
		press(offer, "skip");
		keep("logout.done", keep("logout", ada.get("/auth/logout")).submit());
		keep("error", visitor().get("/auth/link/callback"));
		keep("error.client", visitor().get("/auth/authorize?client_id=https://nobody.example" + CLIENT));
		keep("org.error", keep("org", visitor().get("/auth/org/authorize")).submit("email", this.email));
		keep("error.reference", visitor().get("/auth/org-acme/authorize"));
		keep("connect.error", visitor().get("/repositories"));
		keep("confirm-email", visitor().get("/auth/confirming/authorize"));
		keep("passkey", visitor().get("/auth/passkey/authorize"));
		keep("repost",
				visitor().request("POST", "/auth/github/callback")
					.from("https://github.example")
					.form("code", "1")
					.send());
	}

	private void asSupportStaff(Visitor ada) {
		ada.post("/view-as");
		keep("impersonation", ada.get("/auth/impersonation/stop"));
		keep("impersonation.error", ada.post("/view-as"));
		this.app.bean(Sessions.class).revokeAll("customer");
		keep("impersonation.ended-error", ada.get("/auth")).submit();
	}

	private void byUserName() {
		assertThat(keep("signed-out", visitor().get("/login?logout")).html().select("#signed-out")).isNotEmpty();
		Answer login = keep("login", visitor().get("/auth/login/authorize"));
		login = keep("login.error", login.submit("username", this.email, "password", "wrong horse"));
		Visitor ada = press(login.submit("username", "ada", "password", "correct horse").follow(), "skip").visitor();
		keep("login.reauthentication",
				ada.open("/auth?prompt=login&auth_reason=linking").click("[data-provider=login]"));
	}

	private void byCodeWithANewFactor() {
		Answer verify = keep("code", visitor().get("/auth/code/authorize?acr_values=mfa")).submit("email",
				"b" + this.email);
		verify = keep("code-verify", press(verify.follow(), "resend"));
		keepMail("mail.code", composer().compose(sent()));
		keep("inbox", visitor().get("/auth/inbox"));
		this.pages.get("inbox").select("li:gt(2)").remove();
		Answer setUp = keep("factor-setup",
				keep("code-verify.error", verify.submit("code", "1")).submit("code", sent().secret()));
		Answer codes = keep("recovery-codes", setUp.submit("code", scan(setUp).code()));
		spendRecoveryCodes(codes.html().select(".codes li").eachText().subList(0, 8));
	}

	private void spendRecoveryCodes(List<String> codes) {
		codes.forEach((code) -> {
			Answer asked = visitor().post("/auth/code/authorize", "email", "b" + this.email)
				.submit("code", sent().secret())
				.follow();
			this.pages.put("recovery-low", asked.submit("code", code).follow().html());
		});
		assertThat(this.pages.get("recovery-low").select("#few-codes")).isNotEmpty();
	}

	private Visitor register() {
		Visitor ada = visitor();
		Answer password = keep("password", ada.get("/auth/password/authorize"));
		Answer register = keep("register", password.click("a[href*=register]"));
		register = keep("register.error", register.submit("email", this.email, "password", "short", "repeat", "short"));
		Answer verify = keep("register-verify",
				register.submit("password", "correct horse", "repeat", "correct horse"));
		press(verify.submit("code", sent().secret()).follow(), "skip");
		return ada;
	}

	private void asClient(Visitor ada) {
		keep("select-account", ada.open("/auth/authorize?prompt=select_account&client_id=blog" + CLIENT));
		keep("end-session", ada.open("/auth/end-session"));
	}

	private void asThirdParty(Visitor ada) {
		String id = visitor().request("POST", "/auth/register")
			.body("application/json",
					"""
							{"client_name": "1 Notes (beta)!", "token_endpoint_auth_method": "none", "redirect_uris": ["http://localhost:9/back"]}""")
			.send()
			.json()
			.get("client_id")
			.asString();
		Answer consent = ada.open("/auth/authorize?redirect_uri=http://localhost:9/back&client_id=" + id + PKCE);
		press(keep("consent", consent), "allow");
	}

	private void onADevice(Visitor ada) {
		Answer form = keep("device.error", keep("device", ada.get("/auth/device")).submit("user_code", "BBBB-BBBB"));
		keep("device-done.denied", press(form.submit("user_code", newUserCode()).follow(), "deny"));
		Answer confirm = keep("device-confirm", ada.get("/auth/device").submit("user_code", newUserCode()));
		keep("device-done", press(confirm, "allow"));
	}

	private String newUserCode() {
		return visitor().post("/auth/device_authorization", "client_id", "tv").json().get("user_code").asString();
	}

	private void manageAccountAndReset(Visitor ada) {

		new AccountScript(ada, this.app.clock()).addPasskey();
		Visitor phone = ada.copy();
		phone.cookies().remove("auth-token");
		keep("continue", phone.request("GET", "/auth").header("User-Agent", "Mozilla/5.0 (iPhone) Safari/605").send());
		keep("account.devices", ada.get(AccountScript.PAGE));

		keep("account-confirm", ada.get(AccountScript.PAGE + "?action=sign-out-others"));
		Answer reauthenticate = keep("reauthenticate", ada.get("/auth?prompt=login&auth_reason=linking"));
		keep("password.reauthentication", reauthenticate.click("[data-provider=password]"));
		Answer newApp = keep("account-app", ada.post(AccountScript.PAGE, "action", "totp-begin"));
		AuthenticatorApp authenticator = scan(newApp);
		keep("account-codes", newApp.submit("code", authenticator.code()));
		keepMail("notice", composer().notice("app-added", sent().locale()));
		keep("account", ada.get(AccountScript.PAGE));
		keep("account-confirm.off", ada.get(AccountScript.PAGE + "?action=second-factor-off"));

		this.app.clock().advance(Duration.ofMinutes(1));
		Answer verify = keep("change-verify",
				keep("change", visitor().get("/auth/password/change")).submit("email", this.email));
		Answer update = keep("change-update", verify.submit("code", sent().secret()));
		Answer factor = keep("factor", update.submit("password", "battery staple", "repeat", "battery staple"));
		keep("factor.recovery", factor.click("a[href*=auth_recovery]"));
		keep("passkey-review", factor.submit("code", authenticator.code()));
	}

	private void changeAndDeleteAnAccount() {
		Visitor member = visitor();
		press(member
			.post("/auth/password/register", "action", "register", "email", "member." + this.email, "password",
					"correct horse", "repeat", "correct horse")
			.submit("code", sent().secret())
			.follow(), "skip");
		Answer password = keep("account-password-change", member.get(AccountScript.PAGE + "?action=password-change"));
		keep("account-password-change.error",
				password.submit("current", "wrong horse", "password", "battery staple", "repeat", "battery staple"));
		keep("account-email-verify",
				keep("account-email-change", member.get(AccountScript.PAGE + "?action=email-begin")).submit("email",
						"new." + this.email));
		keepMail("mail.change-email", composer().compose(sent()));
		keep("account.member", member.get(AccountScript.PAGE));
		keep("account-export", member.get(AccountScript.PAGE + "?action=export"));
		keep("account-deleted",
				keep("account-delete", member.get(AccountScript.PAGE + "?action=delete")).submit("confirm", "true"));
	}

	private Visitor visitor() {
		Visitor visitor = this.app.visitor();
		visitor.cookies().put("lang", this.language);
		return visitor;
	}

	private Answer keep(String name, Answer answer) {
		Answer page = answer.follow();
		assertThat(page.error().isEmpty()).as("%s is %s", name, page).isNotEqualTo(name.contains("error"));
		assertThat(page.header("Content-Language")).as("%s is %s", name, page).isEqualTo(this.language);
		this.pages.put(name, page.html());
		return page;
	}

	private void keepMail(String name, MailComposer.Mail mail) {
		this.pages.put(name, Jsoup.parse(mail.html()));
	}

	private static Answer press(Answer page, String action) {
		return page.submit("action", action);
	}

	private AuthenticatorApp scan(Answer page) {
		return new AuthenticatorApp(page.html().expectFirst("a.secret").attr("href"), this.app.clock());
	}

	private static Message sent() {
		return LAST_SENT.get();
	}

	private MailComposer composer() {
		return this.app.bean(MailComposer.class);
	}

	@SessionType("member")
	record Member(@SessionSubject String id, String email) {
	}

	/** Shows the page that follows a provider's unproven address. */
	private static final class Confirming implements Provider {

		@Override
		public String name() {
			return "confirming";
		}

		@Override
		public boolean hidden() {
			return true;
		}

		@Override
		public Outcome authorize(Flow flow) {
			return Outcome.page("confirm-email")
				.with("field", "email")
				.with("claims", Map.of("email", "1815.a.name.too.long.for.one.line@example.com"))
				.with("resend", true);
		}

	}

	@RestController
	static class Repositories {

		@GetMapping("/repositories")
		String owner(@RegisteredOAuth2AuthorizedClient("github") OAuth2AuthorizedClient gitHub) {
			return gitHub.getPrincipalName();
		}

	}

	@RestController
	record SupportDesk(SessionContext context) {

		@PostMapping("/view-as")
		void viewAs() {
			this.context.impersonate(this.context.require(Object.class), "customer", "Ticket 4711");
		}

	}

}
