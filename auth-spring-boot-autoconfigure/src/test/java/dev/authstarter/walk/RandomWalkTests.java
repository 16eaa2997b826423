package dev.authstarter.walk;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Plays all features together at random over HTTP, beside a {@link Model} of who may be
 * signed in as whom. {@code -Dwalk.seed} is the first round's seed, and each further one
 * of {@code -Dwalk.rounds} takes the next.
 */
class RandomWalkTests {

	private static final int USUAL_ROUNDS = 3;

	/** Rounds that may be added to reach a kind of move that has not come up yet. */
	private static final int SPARE_ROUNDS = 12;

	private static final int MAX_STORIES = 3;

	@Test
	void whoeverGetsInIsWhomTheManualLetsIn() {
		long seed = Long.getLong("walk.seed", 1);
		int rounds = Integer.getInteger("walk.rounds", USUAL_ROUNDS);
		boolean mustSeeAll = rounds >= USUAL_ROUNDS;
		Map<Coverage, Integer> tally = new EnumMap<>(Coverage.class);
		List<String> stories = new ArrayList<>();
		int played = 0;
		try (Site site = new Site()) {
			while (stories.size() < MAX_STORIES && (played < rounds || (mustSeeAll && stories.isEmpty()
					&& played < rounds + SPARE_ROUNDS && tally.size() < Coverage.values().length))) {
				new Round(site, seed + played++, tally).play().ifPresent(stories::add);
			}
		}
		System.out.printf("%d rounds of %d moves from seed %d: %s%n", played, Round.MOVES, seed, tally);
		assertThat(stories).withFailMessage(() -> String.join("\n\n", stories)).isEmpty();
		if (mustSeeAll) {
			assertThat(tally).as("what has happened").containsKeys(Coverage.values());
		}
	}

}
