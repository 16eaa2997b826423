package dev.authstarter.walk;

import java.util.function.Supplier;

import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Changes, blocks and deletes accounts. What gets 503 is repeated, as the manual says.
 */
final class LifecycleMoves {

	private final WalkContext context;

	private final Model model;

	private final AccountMoves account;

	private int changes;

	LifecycleMoves(WalkContext context, AccountMoves account) {
		this.context = context;
		this.model = context.model;
		this.account = account;
	}

	void changePassword() {
		Credential session = this.account.sessionOf((person) -> true);
		Person person = session.person();
		String password = "changed password " + ++this.changes;
		boolean answered = this.account
			.change(session, "password-change", "current", person.password, "password", password, "repeat", password)
			.isPresent();
		this.model.changePassword(session, answered ? Expectation.YES : Expectation.MAYBE);
		if (this.context.sabotaged) {
			this.context.outwaitCaches();
		}
		if (answered || this.context.storedPassword(person).equals(password)) {
			replacePassword(person, password);
			this.context.saw(Coverage.PASSWORD_CHANGED);
		}
	}

	private static void replacePassword(Person person, String password) {
		person.oldPasswords.add(person.password);
		person.password = password;
	}

	void changeEmail() {
		Credential session = this.account.sessionOf((person) -> true);
		if (session.authenticationEvidence.social()) {
			// The account may have no address that it signs in with.
			throw new WalkContext.GivenUp();
		}
		Person person = session.person();
		String email = ++this.changes + "." + person.email.replaceFirst("^\\d+\\.", "");
		this.account.change(session, "email-begin", "email", email).orElseThrow(WalkContext.GivenUp::new);
		String code = this.context.mailed();
		if (this.account.change(session, "email-confirm", "code", code).isEmpty()) {
			Answer repeated = AccountScript.call(session.browser.visitor, AccountScript.PAGE, "email-confirm", "code",
					code);
			this.context.journal.add("    repeated -> " + repeated.status() + " " + repeated.error());
		}
		if (this.context.sabotaged) {
			session.end(Expectation.MAYBE, "a failure to rotate it");
			this.context.outwaitCaches();
		}
		if (this.context.site.users.containsKey(email)) {
			assertThat(this.context.node.bean(PasswordStore.class).find(person.email)).as("the old address's password")
				.isEmpty();
			person.email = email;
			this.model.changeEmail(session, Expectation.YES);
			this.context.saw(Coverage.EMAIL_CHANGED);
		}
	}

	void block() {
		Person person = this.context.pick(this.model.people.stream().filter((each) -> !each.blocked));
		atTheDesk("block", person, Coverage.BLOCKED);
		person.blocked = true;
		this.model.revokeAll(person, null, Expectation.YES);
	}

	void unblock() {
		Person person = this.context.pick(this.model.people.stream().filter((each) -> each.blocked));
		atTheDesk("unblock", person, Coverage.UNBLOCKED);
		person.blocked = false;
	}

	/**
	 * The application then creates the same subject again, which must inherit nothing but
	 * a block.
	 */
	void delete() {
		Person person = this.context.pick(this.model.people);
		atTheDesk("delete", person, Coverage.DELETED);
		this.model.delete(person);
		replacePassword(person, "changed password " + ++this.changes);
		assertThat(this.context.node.bean(PasswordStore.class).add(person.email, person.password))
			.as("the password was gone")
			.isTrue();
	}

	private void atTheDesk(String action, Person person, Coverage success) {
		Supplier<Answer> request = () -> this.context.newVisitor()
			.post(Site.DESK, "action", action, "subject", person.subject(), "email", person.email);
		Expectation done = Expectation.MAYBE;
		while (done != Expectation.YES) {
			done = this.context.order("the desk asks to " + action + " " + person, request, success);
		}
	}

}
