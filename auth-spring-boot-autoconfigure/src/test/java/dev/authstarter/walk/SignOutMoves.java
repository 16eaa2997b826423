package dev.authstarter.walk;

import java.util.function.Supplier;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Visitor;

import static org.assertj.core.api.Assertions.assertThat;

/** The ways in which a person, or a support desk, ends sessions. */
final class SignOutMoves {

	private final Scene scene;

	private final Model model;

	SignOutMoves(Scene scene) {
		this.scene = scene;
		this.model = scene.model;
	}

	void logout() {
		Browser browser = this.scene.pick(this.model.browsers);
		this.model.signOut(browser,
				this.scene.order(browser + ": signs out", () -> browser.visitor.post("/auth/logout"), Seen.LOGOUT));
	}

	/** With no hint the person is asked, unless there is nothing to end. */
	void endSessionWithNoHint() {
		Browser browser = this.scene.pick(this.model.browsers);
		Answer question = this.scene.prepare(browser + ": is sent to sign out",
				() -> browser.visitor.get("/auth/end-session?client_id=shop"));
		this.model.signOut(browser, question.html().select("form").isEmpty() ? Truth.YES
				: this.scene.order(browser + ": confirms", question::submit, Seen.END_SESSION_CONFIRMED));
	}

	/** A client sends its ID token, through the browser or from its server. */
	void endSession() {
		Grant grant = this.scene.pick(this.model.grants()
			.filter((each) -> each.idToken != null && each.kind == Pass.Kind.CLIENT
					&& each.alive(this.scene.now()) == Truth.YES));
		boolean fromServer = this.scene.chance(30);
		Visitor sender = fromServer ? this.scene.newVisitor() : grant.browser.visitor;
		Truth surely = this.scene.order(grant + " ends all, from " + (fromServer ? "its server" : "the browser"),
				() -> sender.get("/auth/end-session?id_token_hint=" + grant.idToken), Seen.END_SESSION);
		if (fromServer) {
			this.model.signOutFromAfar(grant.browser, surely);
		}
		else {
			this.model.signOut(grant.browser, surely);
		}
	}

	void signOutOneDevice() {
		Pass own = anySession();
		Pass other = this.scene.pick(this.model.passes.stream()
			.filter((pass) -> pass.browser != own.browser && pass.person() == own.person() && pass.secret != null
					&& pass.alive(this.scene.now()) == Truth.YES
					&& (pass.kind == Pass.Kind.COOKIE || (pass instanceof Grant grant && pass.kind == Pass.Kind.CLIENT
							&& !grant.client.thirdParty()))));
		String id = OAuthApp.claims(other.secret).get("sid").asString();
		this.model.signOutOne(other, onAccountPage(own, other, Seen.ONE_DEVICE_SIGNED_OUT, "sign-out", "id", id));
	}

	void signOutOthers() {
		Pass own = anySession();
		this.model.signOutOthers(own, onAccountPage(own, "all others", Seen.OTHERS_SIGNED_OUT, "sign-out-others"));
	}

	void withdrawConsent() {
		Pass own = anySession();
		Client client = this.scene.pick(this.model.grants()
			.filter((grant) -> grant.person() == own.person() && grant.client.thirdParty()
					&& own.person().consentsTo(grant.client, grant.resource) == Truth.YES)).client;
		this.model.withdrawConsent(own.person(), client,
				onAccountPage(own, client, Seen.CONSENT_WITHDRAWN, "app-remove", "id", client.id()));
	}

	void revokeAll() {
		Person person = this.scene.pick(this.model.people);
		this.model.revokeAll(person, null, this.scene.order("the desk revokes all of " + person,
				() -> this.scene.newVisitor().post(Site.REVOKE_ALL, "subject", person.subject()), Seen.ALL_REVOKED));
	}

	private Truth onAccountPage(Pass own, Object whom, Seen success, String action, String... fields) {
		String what = own.browser + ": " + own.person() + " asks for " + action + " of " + whom;
		Supplier<Answer> request = () -> AccountScript.call(own.browser.visitor, AccountScript.PAGE, action, fields);
		Truth recent = own.proof.recent(this.scene.now());
		if (recent == Truth.YES) {
			return this.scene.order(what, request, success);
		}
		if (recent == Truth.NO) {
			this.scene.send(what, request)
				.ifPresent((answer) -> assertThat(answer.error()).isEqualTo("insufficient_user_authentication"));
		}
		throw new Scene.GivenUp();
	}

	private Pass anySession() {
		return this.scene.prefer(this.model.browsers.stream()
			.map((browser) -> browser.session)
			.filter((session) -> session != null && session.alive(this.scene.now()) == Truth.YES)
			.toList(), (session) -> session.proof.recent(this.scene.now()) == Truth.YES);
	}

}
