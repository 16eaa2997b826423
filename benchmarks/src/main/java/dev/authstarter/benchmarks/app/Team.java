package dev.authstarter.benchmarks.app;

import java.util.List;

import dev.authstarter.session.SessionSubject;
import dev.authstarter.session.SessionType;

/** Having a list, it cannot be shared between requests. */
@SessionType("team")
public record Team(@SessionSubject String id, String email, List<String> roles) {
}
