package dev.authstarter.scim;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

import dev.authstarter.session.SessionSubject;
import dev.authstarter.session.SessionType;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

/** With a handler that finds accounts by address, as most applications' do. */
class HandlerAccountTests extends AbstractScimTests {

	private final Map<String, String> accounts = new ConcurrentHashMap<>();

	@Override
	TestApp.Builder configure(TestApp.Builder application) {
		return application.bean(SessionTypes.class, SessionTypes.of(Member.class))
			.bean(SignInHandler.class, (signIn) -> SignInResult.session(new Member(this.accounts
				.computeIfAbsent(signIn.identity().email().orElseThrow(), (email) -> "account of " + email))));
	}

	@Test
	void personalMethodOfALeaversAccountEndsAndIsRefusedEvenAfterTheConnectionIsRemoved() {
		String personal = this.id + "@home.example";
		signInByLink(this.ada);
		this.accounts.put(personal, "account of " + this.ada);
		Visitor atHome = signInByLink(personal).visitor();
		this.scim.setActive(this.scim.hire(this.ada), false);
		assertThat(subjectOf(atHome)).isEqualTo("nobody");
		assertThat(signInByLink(personal).error()).isEqualTo("account_blocked");
		this.connections.remove(this.id);
		assertThat(signInByLink(personal).error()).isEqualTo("account_blocked");
	}

	@Test
	void deactivationDoesNotReachAnAccountOfAnotherConnection() {
		String other = this.id + "b";
		connect(other);
		Visitor eve = this.company.signIn(this.app.visitor(), other, "u1", "eve@" + other + ".example").visitor();
		this.accounts.put(this.ada, subjectOf(eve));
		signInByLink(this.ada);
		this.scim.setActive(this.scim.hire(this.ada), false);
		assertThat(subjectOf(eve)).startsWith("account of eve");
		assertThat(signInByLink(this.ada).error()).isEqualTo("account_blocked");
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void newHireIsNotGivenTheAccountOfTheAddresssLastUser(boolean renamed) {
		String first = this.scim.hire(this.ada);
		signIn("u1", this.ada);
		if (renamed) {
			this.scim.rename(first, at("countess"));
		}
		else {
			this.scim.delete(first);
		}
		this.scim.hire(this.ada);
		assertThat(signIn("u2", this.ada).error()).isEqualTo("not_allowed");
		assertThat(signInByLink(this.ada).error()).isEqualTo("sso_required");
		this.accounts.put(this.ada, "new account " + this.id);
		assertThat(subjectOf(signIn("u2", this.ada))).isEqualTo("new account " + this.id);
	}

	@SessionType("member")
	record Member(@SessionSubject String id) {
	}

}
