package dev.authstarter.walk;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Visitor;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Impersonates in a copy of a browser, and checks after every move that it is read-only
 * and has not outlived what it depends on.
 */
final class ImpersonationMoves {

	private static final Duration LIFETIME = Duration.ofHours(1);

	private final List<Impersonation> active = new ArrayList<>();

	private final WalkContext context;

	ImpersonationMoves(WalkContext context) {
		this.context = context;
	}

	void begin() {
		Credential actor = this.context.pick(this.context.model.browsers.stream()
			.map((browser) -> browser.session)
			.filter((session) -> session != null && session.alive(this.context.now()) == Expectation.YES));
		Person target = this.context
			.pick(this.context.model.people.stream().filter((person) -> person != actor.person()));
		Visitor copy = this.context.connect(actor.browser.visitor.copy());
		Answer answer = this.context
			.send(actor + " impersonates " + target, () -> copy.post(Site.IMPERSONATE, "subject", target.subject()))
			.orElseThrow(WalkContext.GivenUp::new);
		assertThat(answer.status()).as("the status").isEqualTo(target.blocked ? 403 : 200);
		if (!target.blocked) {
			Impersonation begun = new Impersonation(copy.cookies().get(Browser.SESSION_COOKIE), actor, target,
					target.revocations, this.context.now().plus(LIFETIME));
			assertThat(works(begun)).as("the new impersonation works").isTrue();
			this.active.add(begun);
			this.context.saw(Coverage.IMPERSONATED);
		}
	}

	void check() {
		if (this.active.removeIf((impersonation) -> !works(impersonation))) {
			this.context.saw(Coverage.IMPERSONATION_ENDED);
		}
	}

	private boolean works(Impersonation impersonation) {
		Visitor visitor = this.context.newVisitor();
		visitor.cookies().put(Browser.SESSION_COOKIE, impersonation.token());
		Answer who = visitor.fetch(Site.OWN_PAGE);
		if (who.status() != 200) {
			return false;
		}
		Instant now = this.context.now();
		assertThat(who.json().get("sub").asString()).isEqualTo(impersonation.target().subject());
		assertThat(now).as("the time of an impersonation's use").isBeforeOrEqualTo(impersonation.ends());
		assertThat(impersonation.actor().alive(now).possible())
			.as("%s, which an impersonation needs, is alive", impersonation.actor())
			.isTrue();
		assertThat(impersonation.target().revocations).as("revocations of the impersonated %s", impersonation.target())
			.isEqualTo(impersonation.revocations());
		assertThat(AccountScript.call(visitor, this.context.pick(List.of(AccountScript.PAGE, "/orders")), "export")
			.status()).as("the status of a POST").isEqualTo(403);
		return true;
	}

	private record Impersonation(String token, Credential actor, Person target, int revocations, Instant ends) {
	}

}
