package dev.authstarter.sample.session;

import dev.authstarter.session.SessionType;
import org.jspecify.annotations.Nullable;

/** Someone who has proven who they are, and has no account yet. */
@SessionType(value = "onboarding", paths = "/welcome")
public record Onboarding(String provider, String subject, @Nullable String provenEmail, String suggestedName) {
}
