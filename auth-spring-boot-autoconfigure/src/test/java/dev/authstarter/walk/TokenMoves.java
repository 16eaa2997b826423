package dev.authstarter.walk;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.support.Answer;

import static org.assertj.core.api.Assertions.assertThat;

/** What clients do with their codes and tokens. */
final class TokenMoves {

	private final WalkContext context;

	TokenMoves(WalkContext context) {
		this.context = context;
	}

	void redeemLate() {
		redeem(this.context.pick(this.context.model.grants().filter((grant) -> !grant.isPaid())));
	}

	void redeem(Grant grant) {
		Optional<Answer> answer = this.context.send(grant + " is redeemed", () -> grant.redeem(this.context.node));
		if (answer.isEmpty()) {
			// The code may be spent, so the client starts again.
			this.context.model.passes.remove(grant);
		}
		else if (isPaid(grant, answer.get())) {
			grant.take(answer.get().json(), this.context.now());
		}
	}

	void refresh() {
		Grant grant = paidGrant((each) -> true);
		Answer answer = refreshUntilAnswered(grant, "is refreshed", grant.refreshToken);
		if (isPaid(grant, answer)) {
			grant.take(answer.json(), this.context.now());
			assertThat(grant.refreshToken).isNotEqualTo(grant.spentRefreshToken);
			this.context.saw(Coverage.REFRESH);
		}
	}

	void replayRefreshToken() {
		Grant grant = paidGrant((each) -> each.spentRefreshToken != null);
		if (this.context.chance(35)) {
			this.context.pass(grant.reuse().plusSeconds(1));
		}
		Instant reusable = grant.refreshedAt.plus(grant.reuse());
		Expectation repeat = Expectation.lasts(this.context.now(), reusable, reusable);
		grant.end(repeat.not(), "a replay");
		Answer answer = refreshUntilAnswered(grant, "shows its spent refresh token", grant.spentRefreshToken);
		if (isPaid(grant, answer)) {
			assertThat(OAuthApp.refreshToken(answer.json())).as("the successor").isEqualTo(grant.refreshToken);
			this.context.saw(Coverage.REFRESH_REPEATED);
		}
		else if (repeat == Expectation.NO) {
			this.context.saw(Coverage.REFRESH_REPLAYED);
		}
	}

	void replayCode() {
		Grant grant = this.context.prefer(paidGrants((each) -> !each.client.device()),
				(each) -> this.context.now().isBefore(each.codeEnds));
		Expectation noticed = Expectation.lasts(this.context.now(), grant.codeEnds, Instant.MAX);
		Optional<Answer> answer = this.context.send(grant + " shows its code again",
				() -> grant.redeem(this.context.node));
		grant.end(answer.isPresent() ? noticed : Expectation.MAYBE, "a replayed code");
		if (answer.isEmpty()) {
			this.context.outwaitCaches();
			return;
		}
		assertThat(answer.get().error()).isEqualTo("invalid_grant");
		this.context.saw(Coverage.CODE_REPLAYED);
	}

	void revoke() {
		Grant grant = paidGrant((each) -> true);
		String token = (this.context.chance(50) && this.context.now().isBefore(grant.accessEnds)) ? grant.secret
				: grant.refreshToken;
		grant.end(this.context.order(grant + " is revoked",
				() -> grant.client.at(this.context.node).post("/auth/revoke", "token", token), Coverage.REVOKED),
				"/revoke");
	}

	/** A 503 leaves the session unharmed, so a client tries again. */
	private Answer refreshUntilAnswered(Grant grant, String what, String token) {
		Optional<Answer> answer = this.context.send(grant + " " + what,
				() -> grant.client.at(this.context.node).refresh(token));
		return answer.orElseGet(() -> refreshUntilAnswered(grant, what, token));
	}

	private boolean isPaid(Grant grant, Answer answer) {
		assertThat(answer.error()).isIn("", "invalid_grant", "expired_token");
		grant.observe(answer.status() == 200, this.context.now());
		return answer.status() == 200;
	}

	private Grant paidGrant(Predicate<Grant> fits) {
		return this.context.pick(paidGrants(fits));
	}

	private List<Grant> paidGrants(Predicate<Grant> fits) {
		return this.context.model.grants().filter((grant) -> grant.isPaid() && fits.test(grant)).toList();
	}

}
