package dev.authstarter.walk.mfa;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

import dev.authstarter.support.TestApp;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A random walk over the ways in which an application can ask for MFA. Two people share
 * three browsers, and each step is taken by the owner of an account or by somebody who
 * has only its mailbox and password. It takes {@code -Dwalk.seed} and
 * {@code -Dwalk.rounds} as {@code RandomWalkTests} does, which adds store failures and
 * interleaved tabs under one configuration.
 */
class MfaRandomWalkTests {

	/** Rounds that may be added to reach a kind of move that has not come up yet. */
	private static final int SPARE_ROUNDS = 20;

	@ParameterizedTest
	@CsvSource({ "optional,true,true", "required,true,false", "optional,false,false", "required,false,true" })
	void firstFactorAloneGetsNoTokenAndChangesNothing(String mode, boolean handler, boolean lazy) {
		long seed = Long.getLong("walk.seed", 1);
		int rounds = Integer.getInteger("walk.rounds", 3);
		List<String> wanted = new ArrayList<>(
				List.of("stopped CODE", "stopped PASSWORD", "stopped RESET", "stopped REGISTRATION", "passed RESET",
						"passed REGISTRATION", "second person", "remembered", "changed", "change refused"));
		if (handler) {
			wanted.addAll(List.of("stopped at STRICT", "stopped at NO_SUBJECT", "stopped at RESPONSE",
					"replace stopped", "change refused after replace"));
		}
		Set<String> seen = new TreeSet<>();
		try (TestApp app = WalkApplication.start(mode, handler, lazy)) {
			for (int round = 0; round < rounds
					|| (round < rounds + SPARE_ROUNDS && !seen.containsAll(wanted)); round++) {
				new MfaRound(app, mode.equals("required"), handler, seed + round, seen).play();
			}
		}
		assertThat(seen).as("what has happened").containsAll(wanted);
	}

}
