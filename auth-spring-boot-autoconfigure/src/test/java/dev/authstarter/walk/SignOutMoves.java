package dev.authstarter.walk;

import java.util.function.Supplier;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Visitor;

import static org.assertj.core.api.Assertions.assertThat;

/** The ways in which a person, or a support desk, ends sessions. */
final class SignOutMoves {

	private final WalkContext context;

	private final Model model;

	SignOutMoves(WalkContext context) {
		this.context = context;
		this.model = context.model;
	}

	void logout() {
		Browser browser = this.context.pick(this.model.browsers);
		this.model.signOut(browser, this.context.order(browser + ": signs out",
				() -> browser.visitor.post("/auth/logout"), Coverage.LOGOUT));
	}

	/** With no hint the person is asked, unless there is nothing to end. */
	void endSessionWithNoHint() {
		Browser browser = this.context.pick(this.model.browsers);
		Answer question = this.context.prepare(browser + ": is sent to sign out",
				() -> browser.visitor.get("/auth/end-session?client_id=shop"));
		this.model.signOut(browser, question.html().select("form").isEmpty() ? Expectation.YES
				: this.context.order(browser + ": confirms", question::submit, Coverage.END_SESSION_CONFIRMED));
	}

	/** A client sends its ID token, through the browser or from its server. */
	void endSession() {
		Grant grant = this.context.pick(this.model.grants()
			.filter((each) -> each.idToken != null && each.kind == Credential.Kind.CLIENT
					&& each.alive(this.context.now()) == Expectation.YES));
		boolean fromServer = this.context.chance(30);
		Visitor sender = fromServer ? this.context.newVisitor() : grant.browser.visitor;
		Expectation surely = this.context.order(
				grant + " ends all, from " + (fromServer ? "its server" : "the browser"),
				() -> sender.get("/auth/end-session?id_token_hint=" + grant.idToken), Coverage.END_SESSION);
		if (fromServer) {
			this.model.signOutFromAfar(grant.browser, surely);
		}
		else {
			this.model.signOut(grant.browser, surely);
		}
	}

	void signOutOneDevice() {
		Credential own = anySession();
		Credential other = this.context.pick(this.model.passes.stream()
			.filter((credential) -> credential.browser != own.browser && credential.person() == own.person()
					&& credential.secret != null && credential.alive(this.context.now()) == Expectation.YES
					&& (credential.kind == Credential.Kind.COOKIE || (credential instanceof Grant grant
							&& credential.kind == Credential.Kind.CLIENT && !grant.client.thirdParty()))));
		String id = OAuthApp.claims(other.secret).get("sid").asString();
		this.model.signOutOne(other, onAccountPage(own, other, Coverage.ONE_DEVICE_SIGNED_OUT, "sign-out", "id", id));
	}

	void signOutOthers() {
		Credential own = anySession();
		this.model.signOutOthers(own, onAccountPage(own, "all others", Coverage.OTHERS_SIGNED_OUT, "sign-out-others"));
	}

	void withdrawConsent() {
		Credential own = anySession();
		Client client = this.context.pick(this.model.grants()
			.filter((grant) -> grant.person() == own.person() && grant.client.thirdParty()
					&& own.person().consentsTo(grant.client, grant.resource) == Expectation.YES)).client;
		this.model.withdrawConsent(own.person(), client,
				onAccountPage(own, client, Coverage.CONSENT_WITHDRAWN, "app-remove", "id", client.id()));
	}

	void revokeAll() {
		Person person = this.context.pick(this.model.people);
		this.model.revokeAll(person, null,
				this.context.order("the desk revokes all of " + person,
						() -> this.context.newVisitor().post(Site.REVOKE_ALL, "subject", person.subject()),
						Coverage.ALL_REVOKED));
	}

	private Expectation onAccountPage(Credential own, Object whom, Coverage success, String action, String... fields) {
		String what = own.browser + ": " + own.person() + " asks for " + action + " of " + whom;
		Supplier<Answer> request = () -> AccountScript.call(own.browser.visitor, AccountScript.PAGE, action, fields);
		Expectation recent = own.authenticationEvidence.recent(this.context.now());
		if (recent == Expectation.YES) {
			return this.context.order(what, request, success);
		}
		if (recent == Expectation.NO) {
			this.context.send(what, request)
				.ifPresent((answer) -> assertThat(answer.error()).isEqualTo("insufficient_user_authentication"));
		}
		throw new WalkContext.GivenUp();
	}

	private Credential anySession() {
		return this.context.prefer(
				this.model.browsers.stream()
					.map((browser) -> browser.session)
					.filter((session) -> session != null && session.alive(this.context.now()) == Expectation.YES)
					.toList(),
				(session) -> session.authenticationEvidence.recent(this.context.now()) == Expectation.YES);
	}

}
