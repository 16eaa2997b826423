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

	private final Scene scene;

	TokenMoves(Scene scene) {
		this.scene = scene;
	}

	void redeemLate() {
		redeem(this.scene.pick(this.scene.model.grants().filter((grant) -> !grant.isPaid())));
	}

	void redeem(Grant grant) {
		Optional<Answer> answer = this.scene.send(grant + " is redeemed", () -> grant.redeem(this.scene.node));
		if (answer.isEmpty()) {
			// The code may be spent, so the client starts again.
			this.scene.model.passes.remove(grant);
		}
		else if (isPaid(grant, answer.get())) {
			grant.take(answer.get().json(), this.scene.now());
		}
	}

	void refresh() {
		Grant grant = paidGrant((each) -> true);
		Answer answer = refreshUntilAnswered(grant, "is refreshed", grant.refreshToken);
		if (isPaid(grant, answer)) {
			grant.take(answer.json(), this.scene.now());
			assertThat(grant.refreshToken).isNotEqualTo(grant.spentRefreshToken);
			this.scene.saw(Seen.REFRESH);
		}
	}

	void replayRefreshToken() {
		Grant grant = paidGrant((each) -> each.spentRefreshToken != null);
		if (this.scene.chance(35)) {
			this.scene.pass(grant.reuse().plusSeconds(1));
		}
		Instant reusable = grant.refreshedAt.plus(grant.reuse());
		Truth repeat = Truth.lasts(this.scene.now(), reusable, reusable);
		grant.end(repeat.not(), "a replay");
		Answer answer = refreshUntilAnswered(grant, "shows its spent refresh token", grant.spentRefreshToken);
		if (isPaid(grant, answer)) {
			assertThat(OAuthApp.refreshToken(answer.json())).as("the successor").isEqualTo(grant.refreshToken);
			this.scene.saw(Seen.REFRESH_REPEATED);
		}
		else if (repeat == Truth.NO) {
			this.scene.saw(Seen.REFRESH_REPLAYED);
		}
	}

	void replayCode() {
		Grant grant = this.scene.prefer(paidGrants((each) -> !each.client.device()),
				(each) -> this.scene.now().isBefore(each.codeEnds));
		Truth noticed = Truth.lasts(this.scene.now(), grant.codeEnds, Instant.MAX);
		Optional<Answer> answer = this.scene.send(grant + " shows its code again", () -> grant.redeem(this.scene.node));
		grant.end(answer.isPresent() ? noticed : Truth.MAYBE, "a replayed code");
		if (answer.isEmpty()) {
			this.scene.outwaitCaches();
			return;
		}
		assertThat(answer.get().error()).isEqualTo("invalid_grant");
		this.scene.saw(Seen.CODE_REPLAYED);
	}

	void revoke() {
		Grant grant = paidGrant((each) -> true);
		String token = (this.scene.chance(50) && this.scene.now().isBefore(grant.accessEnds)) ? grant.secret
				: grant.refreshToken;
		grant.end(
				this.scene.order(grant + " is revoked",
						() -> grant.client.at(this.scene.node).post("/auth/revoke", "token", token), Seen.REVOKED),
				"/revoke");
	}

	/** A 503 leaves the session unharmed, so a client tries again. */
	private Answer refreshUntilAnswered(Grant grant, String what, String token) {
		Optional<Answer> answer = this.scene.send(grant + " " + what,
				() -> grant.client.at(this.scene.node).refresh(token));
		return answer.orElseGet(() -> refreshUntilAnswered(grant, what, token));
	}

	private boolean isPaid(Grant grant, Answer answer) {
		assertThat(answer.error()).isIn("", "invalid_grant", "expired_token");
		grant.observe(answer.status() == 200, this.scene.now());
		return answer.status() == 200;
	}

	private Grant paidGrant(Predicate<Grant> fits) {
		return this.scene.pick(paidGrants(fits));
	}

	private List<Grant> paidGrants(Predicate<Grant> fits) {
		return this.scene.model.grants().filter((grant) -> grant.isPaid() && fits.test(grant)).toList();
	}

}
