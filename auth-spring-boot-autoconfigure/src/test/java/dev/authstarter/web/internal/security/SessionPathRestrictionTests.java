package dev.authstarter.web.internal.security;

import java.util.Optional;

import dev.authstarter.session.SessionType;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.session.internal.SessionCodec;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class SessionPathRestrictionTests {

	private static Optional<String> home(Object record) {
		return SessionPathRestriction.homePath(new SessionCodec(SessionTypes.of(record.getClass()), (any) -> {
		}).descriptorOf(record));
	}

	@Test
	void homeIsAPathThatTheSessionMayReachOrThereIsNone() {
		assertThat(home(new Invited())).as("a redirect to /teams would loop").isEmpty();
		assertThat(home(new TopLevel())).contains("/");
	}

	@SessionType(value = "invited", paths = "/teams/*/join")
	record Invited() {
	}

	@SessionType(value = "top-level", paths = "/**")
	record TopLevel() {
	}

}
