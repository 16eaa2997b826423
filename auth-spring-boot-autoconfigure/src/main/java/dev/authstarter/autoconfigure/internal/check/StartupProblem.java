package dev.authstarter.autoconfigure.internal.check;

import java.util.ArrayList;
import java.util.List;

/**
 * One reason to stop start-up. No part of it may hold a secret.
 *
 * @param problem names the setting and says what would go wrong
 * @param fix says what to do, with the alternatives
 * @param yaml lines to paste, each with a full key, as in {@code auth.store.type: jdbc}
 */
public record StartupProblem(String problem, String fix, List<String> yaml) {

	public StartupProblem {
		yaml = List.copyOf(yaml);
	}

	public static StartupProblem of(String problem, String fix) {
		return new StartupProblem(problem, fix, List.of());
	}

	/**
	 * Adds a setting to the YAML that the message offers.
	 * @param value in YAML's notation, such as {@code [US, CA]} or {@code ${AUTH_SECRET}}
	 */
	public StartupProblem withSetting(String name, String value) {
		List<String> lines = new ArrayList<>(this.yaml);
		lines.add(name + ": " + value);
		return new StartupProblem(this.problem, this.fix, lines);
	}

}
