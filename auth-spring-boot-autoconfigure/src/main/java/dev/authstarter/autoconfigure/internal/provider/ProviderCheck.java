package dev.authstarter.autoconfigure.internal.provider;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

import dev.authstarter.autoconfigure.internal.check.StartupCheck;
import dev.authstarter.autoconfigure.internal.check.StartupProblem;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.ProviderProperties;

/** Finds the providers that would be unsafe until the settings decide something. */
public record ProviderCheck(AuthProperties properties) implements StartupCheck {

	@Override
	public List<StartupProblem> problems() {
		List<StartupProblem> problems = new ArrayList<>();
		for (ProviderEntry entry : ProviderEntry.activeIn(this.properties)) {
			ProviderProperties settings = entry.settings();
			if (entry.type().equals("slack") && settings.teamId() == null && settings.teamInSubject() == null) {
				problems.add(slackWorkspace(entry));
			}
			if (entry.sendsTexts() && settings.countries().isEmpty()) {
				problems.add(countries(entry));
			}
		}
		return problems;
	}

	private static StartupProblem slackWorkspace(ProviderEntry entry) {
		return StartupProblem
			.of("Neither %s nor team-in-subject is set, and people in two Slack workspaces can have the same subject."
				.formatted(entry.property("team-id")),
					"Set team-id to admit one workspace. To admit any, set %s to true, which changes every subject."
						.formatted(entry.property("team-in-subject")))
			.withSetting(entry.property("team-id"), "${SLACK_TEAM_ID}");
	}

	private static StartupProblem countries(ProviderEntry entry) {
		String region = Objects.requireNonNullElse(entry.settings().region(), "").strip().toUpperCase(Locale.ROOT);
		return StartupProblem
			.of(entry.property("countries")
					+ " is not set, so anybody could have texts sent to any number in the world at your expense.",
					"List the countries where your users have their phones.")
			.withSetting(entry.property("countries"), "[\"" + (region.matches("[A-Z]{2}") ? region : "US") + "\"]");
	}

}
