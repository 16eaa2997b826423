package dev.authstarter.walk;

import java.util.function.Supplier;

import dev.authstarter.fixtures.RedirectingProvider;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.Visitor;

/** Takes a tab from the chooser to the proof of its first factor. */
final class FirstFactors {

	private final WalkContext context;

	private final SignInResponseVerifier responses;

	private int passwords;

	FirstFactors(WalkContext context, SignInResponseVerifier responses) {
		this.context = context;
		this.responses = responses;
	}

	/** Does all but the last step, which is left in the tab. */
	void prepare(Tab tab) {
		tab.proving = switch (tab.method) {
			case LINK -> link(tab);
			case CODE -> {
				Answer sent = submit(tab, choose(tab, "code"), "email", tab.person.email);
				String code = this.context.mailed();
				yield () -> sent.submit("code", code);
			}
			case PASSWORD -> {
				tab.page = choose(tab, "password");
				yield () -> givePassword(tab, tab.person.password);
			}
			case SOCIAL -> {
				String callback = RedirectingProvider.callback(choose(tab, "elsewhere"), tab.person.email);
				yield () -> tab.browser.visitor.get(callback);
			}
			case PASSKEY -> {
				SoftPasskey passkey = this.context.pick(tab.person.passkeys);
				yield () -> present(tab, AccountScript.PASSKEY, passkey);
			}
			case RESET -> reset(tab);
			case OWN_LOGIN -> {
				String flow = tab.flow();
				choose(tab, "own");
				yield () -> tab.browser.visitor.post(Site.OWN_LOGIN, "flow", flow, "email", tab.person.email);
			}
		};
	}

	void prove(Tab tab) {
		if (this.context.chance(20)) {
			tryOldProof(tab);
		}
		Expectation passkey = Expectation.of(tab.method == SignInMethod.PASSKEY);
		this.responses.press(
				tab, "proves " + tab.method, new AuthenticationEvidence(tab.person, tab.opened, this.context.now(),
						passkey, passkey, tab.method == SignInMethod.SOCIAL || tab.method == SignInMethod.OWN_LOGIN),
				tab.proving);
	}

	private void tryOldProof(Tab tab) {
		Person person = tab.person;
		Supplier<Answer> request;
		if (tab.method == SignInMethod.PASSWORD && !tab.shaken) {
			String old = person.oldPasswords.isEmpty() ? "a wrong password" : this.context.pick(person.oldPasswords);
			request = () -> givePassword(tab, old);
		}
		else if (tab.method == SignInMethod.PASSKEY && !tab.shaken && !person.oldPasskeys.isEmpty()) {
			SoftPasskey old = this.context.pick(person.oldPasskeys);
			request = () -> present(tab, AccountScript.PASSKEY, old);
		}
		else {
			return;
		}
		this.responses.pressInVain(tab, "tries a first factor that is no good", request,
				Coverage.OLD_FIRST_FACTOR_REFUSED);
	}

	static Answer present(Tab tab, String route, SoftPasskey passkey) {
		Visitor visitor = tab.browser.visitor;
		String flow = tab.flow();
		Answer options = AccountScript.call(visitor, route, "options", "flow", flow);
		return (options.status() != 200) ? options
				: visitor.post(route, "flow", flow, "action", "verify", "credential", passkey.get(options.json()));
	}

	private static Answer givePassword(Tab tab, String password) {
		return tab.page.submit("email", tab.person.email, "password", password);
	}

	private Supplier<Answer> link(Tab tab) {
		submit(tab, choose(tab, "link"), "email", tab.person.email);
		String link = this.context.mailed();
		Browser reader = this.context.pick(this.context.model.browsers);
		if (tab.client == null && !tab.wantsTwoFactors && reader != tab.browser && this.context.chance(60)) {
			tab.moveTo(reader);
			Answer question = this.context.prepare(tab + ": opens the link", () -> reader.visitor.get(link));
			this.context.saw(Coverage.LINK_IN_ANOTHER_BROWSER);
			return question::submit;
		}
		return () -> tab.browser.visitor.get(link);
	}

	private Supplier<Answer> reset(Tab tab) {
		Answer form = this.context.prepare(tab + ": forgets the password",
				() -> tab.browser.visitor.get("/auth/password/change?flow=" + tab.flow()));
		Answer sent = submit(tab, form, "email", tab.person.email);
		Answer update = submit(tab, sent, "code", this.context.mailed());
		String password = "password number " + ++this.passwords;
		tab.newPassword = password;
		return () -> update.submit("password", password, "repeat", password);
	}

	private Answer choose(Tab tab, String provider) {
		return this.context.prepare(tab + ": chooses " + provider,
				() -> tab.page.click("[data-provider=" + provider + "]"));
	}

	private Answer submit(Tab tab, Answer page, String field, String value) {
		return this.context.prepare(tab + ": types the " + field, () -> page.submit(field, value));
	}

}
