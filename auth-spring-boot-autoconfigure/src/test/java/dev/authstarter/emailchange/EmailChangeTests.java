package dev.authstarter.emailchange;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;

import dev.authstarter.account.AccountData;
import dev.authstarter.account.Accounts;
import dev.authstarter.account.EmailChanger;
import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.event.AuthEvent;
import dev.authstarter.factor.Factors;
import dev.authstarter.factor.internal.FactorOwner;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.fixtures.InstantProvider;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.User;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.IdentitySession;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.context.PayloadApplicationEvent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

class EmailChangeTests extends EmailChangeSupport {

	private final List<AuthEvent> events = new CopyOnWriteArrayList<>();

	private final List<String> movedByApplication = new CopyOnWriteArrayList<>();

	@Override
	protected TestApp.Builder configure() {
		return super.configure()
			.properties("auth.issuer.enabled=true", "auth.issuer.single-sign-on=true",
					"auth.issuer.clients.web.redirect-uris=http://localhost:3000/cb")
			.bean(Provider.class, new InstantProvider())
			.bean(AccountData.class, new AccountData() {

				@Override
				public void changeEmail(String subject, String oldAddress, String newAddress) {
					EmailChangeTests.this.movedByApplication.add(subject + " " + oldAddress + " " + newAddress);
				}

			})
			.initializer((context) -> context.addApplicationListener((event) -> {
				if (event instanceof PayloadApplicationEvent<?> told && told.getPayload() instanceof AuthEvent auth
						&& auth.type().equals(AuthEvent.EMAIL_CHANGED)) {
					this.events.add(auth);
				}
			}));
	}

	@Test
	void passwordPasskeyAndMfaMoveToTheNewAddress() {
		AccountScript account = register(this.from);
		String subject = subjectOf(account.visitor());
		SoftPasskey passkey = account.addPasskey();
		AccountScript.Phone phone = account.addApp();
		assertThat(change(account, " " + this.to.toUpperCase(Locale.ROOT)).json().get("email").asString())
			.isEqualTo(this.to);

		Answer asked = byPassword(this.to);
		assertThat(subjectOf(asked)).isEmpty();
		assertThat(subjectOf(asked.follow().submit("code", phone.code()))).isEqualTo(subject);
		assertThat(subjectOf(byPasskey(passkey))).isEqualTo(subject);
		Identity identity = this.shop.lastSignIn().identity();
		assertThat(List.of(identity.subject(), identity.email().orElseThrow(), identity.claims().get("email")))
			.containsOnly(this.to);
		assertThat(account.visitor().get(AccountScript.PAGE).html().select("#passkey-user").attr("data-name"))
			.isEqualTo(this.to);
		assertThat(byPassword(this.from).error()).isEqualTo("invalid_password");
		assertThat(this.movedByApplication).contains(subject + " " + this.from + " " + this.to);
		assertThat(this.app.bean(AccountResolver.class).resolve(subject).addresses()).containsExactly(this.to);
	}

	@Test
	void oldAddressWorksUntilTheNewOneIsVerified() {
		AccountScript account = register(this.from);
		begin(account, this.to);
		assertThat(account.read().get("pendingEmail").asString()).isEqualTo(this.to);
		assertThat(subjectOf(byPassword(this.from))).isEqualTo(subjectOf(account.visitor()));
		assertThat(byPassword(this.to).error()).isEqualTo("invalid_password");
		assertThat(toldOfChange()).isEmpty();
	}

	@Test
	void thisSessionStaysWithTheNewAddressAndOthersEnd() {
		AccountScript account = register(this.from);
		Visitor stolenCopy = account.visitor().copy();
		Visitor other = byPassword(this.from).visitor();
		change(account, this.to);
		assertThat(account.visitor().get("/").body()).isEqualTo(this.to);
		assertThat(List.of(subjectOf(other), subjectOf(stolenCopy))).containsOnly("");

		SoftPasskey added = account.addPasskey();
		assertThat(this.notices.get(this.notices.size() - 1).to()).isEqualTo(this.to);
		assertThat(subjectOf(byPasskey(added))).isEqualTo(subjectOf(account.visitor()));
		advance(Duration.ofMinutes(11));
		Answer again = account.visitor()
			.open(AccountScript.PAGE + "?action=email-begin")
			.click("[data-provider=password]")
			.follow();
		assertThat(again.html().select("input[name=email]").val()).isEqualTo(this.to);
	}

	@Test
	void pendingSignInsAndSsoSessionsEnd() {
		OAuthApp client = OAuthApp.of(this.app);
		Visitor browser = this.app.visitor();
		this.app.bean(PasswordStore.class).add(this.from, PASSWORD);
		Answer form = browser.open(client.authorizeUrl("provider", "password"));
		assertThat(form.submit("email", this.from, "password", PASSWORD).location()).contains("code=");
		assertThat(browser.get(client.authorizeUrl("provider", "", "prompt", "none")).location()).contains("code=");
		AccountScript account = account(byPassword(this.from).visitor());
		change(account, this.to);
		assertThat(browser.get(client.authorizeUrl("provider", "", "prompt", "none")).location())
			.contains("error=login_required");
		assertThat(account.visitor().get(client.authorizeUrl("provider", "", "prompt", "none")).location())
			.doesNotContain("error=server_error");
		assertThat(this.users).doesNotContainKey(this.from);

		AccountScript.Phone phone = account.addApp();
		Answer waiting = this.shop.signIn(this.app.visitor(), this.to).follow();
		change(account, newAddress());
		assertThat(waiting.submit("code", phone.code()).error()).isEqualTo("flow_expired");
	}

	@Test
	void oldAddressIsToldAndLaterNoticesGoToTheNewOne() {
		AccountScript account = register(this.from);
		account.addPasskey();
		change(account, this.to);
		assertThat(toldOfChange()).containsExactly(this.from);
		this.app.bean(Factors.class).removeAll(subjectOf(account.visitor()));
		assertThat(this.notices.get(this.notices.size() - 1).to()).isEqualTo(this.to);
	}

	@Test
	void nextOwnerOfTheOldAddressGainsNothing() {
		AccountScript account = register(this.from);
		String subject = subjectOf(account.visitor());
		SoftPasskey passkey = account.addPasskey();
		account.addApp();
		Visitor early = this.app.visitor();
		early.post("/auth/link/authorize", "email", this.from);
		String oldLink = lastSecret();
		Answer oldReset = this.app.visitor().post("/auth/password/change", "action", "code", "email", this.from);
		String oldCode = lastSecret();
		change(account, this.to);
		assertThat(early.get(oldLink).error()).isEqualTo("invalid_link");
		assertThat(oldReset.submit("code", oldCode).error()).isEqualTo("invalid_code");

		Answer verify = this.app.visitor().post("/auth/password/change", "action", "code", "email", this.from);
		Answer stranger = verify.submit("code", lastSecret())
			.submit("password", "another password", "repeat", "another password");
		assertThat(subjectOf(stranger)).isNotEmpty().isNotEqualTo(subject);
		assertThat(account(stranger.visitor()).read().get("passkeys")).isEmpty();
		assertThat(subjectOf(signedIn(this.from))).isEqualTo(subjectOf(stranger));
		assertThat(subjectOf(account.visitor())).isEqualTo(subject);
		assertThat(subjectOf(byPasskey(passkey))).isEqualTo(subject);
	}

	@Test
	void accountCanReturnToItsOldAddress() {
		AccountScript account = register(this.from);
		SoftPasskey passkey = account.addPasskey();
		change(account, this.to);
		assertThat(change(account, this.from).status()).isEqualTo(200);
		assertThat(List.of(subjectOf(byPassword(this.from)), subjectOf(byPasskey(passkey)),
				subjectOf(signedIn(this.from))))
			.containsOnly(this.users.get(this.from));
	}

	@Test
	void deletionAfterAChangeRemovesThePassword() {
		AccountScript account = register(this.from);
		change(account, this.to);
		this.app.bean(Accounts.class).delete(subjectOf(account.visitor()));
		assertThat(this.app.bean(PasswordStore.class).find(this.to)).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(strings = { "password", "subject", "block" })
	void addressWithAnAccountIsRefusedOnlyOnceItIsVerified(String kind) {
		if (kind.equals("password")) {
			this.app.bean(PasswordStore.class).add(this.to, "imported");
		}
		else {
			String owner = subjectOf(signedIn(this.to));
			if (kind.equals("block")) {
				this.app.bean(Accounts.class).block(owner, "Spam");
				this.app.bean(Accounts.class).delete(owner);
			}
		}
		AccountScript account = register(this.from);
		assertThat(account.act("email-begin", "email", this.to).json().get("pendingEmail").asString())
			.isEqualTo(this.to);
		assertThat(account.act("email-confirm", "code", "x").error()).isEqualTo("invalid_code");
		assertThat(account.act("email-confirm", "code", lastSecret()).error()).isEqualTo("email_taken");
		assertThat(subjectOf(byPassword(this.from))).isEqualTo(subjectOf(account.visitor()));
	}

	@Test
	void addressWithFactorsIsRefused() {
		this.app.bean(FactorRepository.class)
			.update(new FactorOwner("address " + this.to, "link:" + this.to, this.to),
					(set) -> set.withApp(new FactorSet.Totp("secret", 0, 0, 0)));
		assertThat(change(register(this.from), this.to).error()).isEqualTo("email_taken");
	}

	@Test
	void ofTwoAccountsThatRaceForAnAddressOneGetsIt() {
		AccountScript first = register(this.from);
		AccountScript second = register(newAddress());
		String code = begin(second, this.to);
		List<String> errors = new CopyOnWriteArrayList<>();
		this.changer = (subject, oldEmail, newEmail) -> {
			this.changer = this::rename;
			errors.add(second.act("email-confirm", "code", code).error());
			return rename(subject, oldEmail, newEmail);
		};
		assertThat(change(first, this.to).status()).isEqualTo(200);
		assertThat(errors).containsExactly("email_taken");
		assertThat(subjectOf(byPassword(this.to))).isEqualTo(subjectOf(first.visitor()));
	}

	@Test
	void refusalByTheApplicationIsShownAndChangesNothing() {
		AccountScript account = register(this.from);
		Visitor other = byPassword(this.from).visitor();
		this.changer = (subject, oldEmail, newEmail) -> EmailChanger.Result.refuse("Use a <work> address.");
		Answer verify = account.visitor()
			.get(AccountScript.PAGE + "?action=email-begin")
			.submit("email", this.to)
			.follow();
		assertThat(verify.submit("code", lastSecret()).follow().html().select("[data-error=rejected]").text())
			.isEqualTo("Use a <work> address.");
		assertThat(subjectOf(byPassword(this.from))).isEqualTo(subjectOf(other)).isNotEmpty();
		this.changer = this::rename;
		assertThat(change(register(newAddress()), this.to).status()).isEqualTo(200);
	}

	@Test
	void successAndFailureArePublished() {
		AccountScript account = register(this.from);
		this.events.clear();
		String code = begin(account, this.to);
		account.act("email-confirm", "code", "1");
		account.act("email-confirm", "code", code);
		assertThat(this.events).extracting(AuthEvent::outcome, (event) -> event.detail().orElse(""))
			.containsExactly(tuple(AuthEvent.Outcome.FAILURE, "invalid_code"), tuple(AuthEvent.Outcome.SUCCESS, ""));
		assertThat(this.events).allSatisfy((event) -> {
			assertThat(event.subject()).contains(this.users.get(this.to));
			assertThat(event.address()).contains(this.to);
		});
	}

	@Test
	void bearerCallerGetsANewToken() {
		SignInHandler table = this.shop.handler;
		this.shop.handler = (signIn) -> ((SignInResult.NewSession) table.handle(signIn)).asParameter();
		String token = Answer.query(this.shop.signIn(this.ada, this.from).location()).get("token");
		this.app.visitor()
			.request("POST", AccountScript.PAGE)
			.bearer(token)
			.form("action", "email-begin", "email", this.to)
			.send();
		Answer done = this.app.visitor()
			.request("POST", AccountScript.PAGE)
			.bearer(token)
			.form("action", "email-confirm", "code", lastSecret())
			.send();
		assertThat(withBearer(done.json().get("token").asString(), "/").body()).isEqualTo(this.to);
		assertThat(withBearer(token, "/api/me").status()).isEqualTo(401);
	}

	@Test
	void subjectThatContainsTheAddressIsRefusedWithAnExplanation() {
		this.shop.handler = Shop.AS_USER;
		AccountScript account = register(this.from);
		assertThat(account.visitor().get(AccountScript.PAGE).html().select("#email-address").text())
			.contains("cannot be changed");
		assertThat(account.act("email-begin", "email", this.to).error()).isEqualTo("email_not_changeable");
	}

	@Test
	void builtInSessionTypeIsRefusedSinceItsFactorsBelongToTheAddress() {
		this.shop.handler = (signIn) -> SignInResult.session(new IdentitySession("app", "7", this.from, null));
		assertThat(register(this.from).act("email-begin", "email", this.to).error()).isEqualTo("email_not_changeable");
	}

	@Test
	void addressOfAnotherProviderIsNotOffered() {
		this.ada.open("/auth/instant/authorize?user=social");
		assertThat(account(this.ada).read().get("canChangeEmail").asBoolean()).isFalse();
		assertThat(this.ada.get(AccountScript.PAGE).html().select("#email-address")).isEmpty();
		assertThat(account(this.ada).act("email-begin", "email", this.to).error()).isEqualTo("email_not_changeable");
	}

	@Test
	void sessionOfAnotherProviderChangesTheAddressOfThePassword() {
		String subject = subjectOf(register(this.from).visitor());
		SignInHandler table = this.shop.handler;
		this.shop.handler = (signIn) -> SignInResult.session(new User(subject, this.from, List.of()));
		this.ada.open("/auth/instant/authorize?user=elsewhere");
		this.shop.handler = table;
		assertThat(change(account(this.ada), this.to).status()).isEqualTo(200);
		assertThat(subjectOf(byPassword(this.to))).isEqualTo(subject);
		assertThat(toldOfChange()).containsExactly(this.from);
	}

	@Test
	void addressThatSignsInToTwoSubjectsIsRefused() {
		AccountScript account = register(this.from);
		String code = begin(account, this.to);
		this.shop.handler = (signIn) -> SignInResult.session(new User("second-account", this.from, List.of()));
		signedIn(this.from);
		assertThat(account.act("email-confirm", "code", code).error()).isEqualTo("email_shared");
		assertThat(account.act("email-begin", "email", this.to).error()).isEqualTo("email_shared");
	}

	@Test
	void startUpNeedsAnEmailChangerAndAHandler() {
		assertThat(Shop.app().properties("auth.account.actions=change-email").failure())
			.contains("no EmailChanger bean");
		assertThat(TestApp.with()
			.properties("auth.account.actions=change-email", "auth.providers.link=")
			.bean(EmailChanger.class, this::rename)
			.failure()).contains("no SignInHandler bean");
	}

}
