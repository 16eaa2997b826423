package dev.authstarter.sample.session;

import java.util.List;

import dev.authstarter.session.SessionAuthorities;
import dev.authstarter.session.SessionSubject;
import dev.authstarter.session.SessionType;
import org.jspecify.annotations.Nullable;

/** A signed-in person. The holder of a token can read it, so it carries no secret. */
@SessionType("user")
public record User(@SessionSubject String accountId, String name, @Nullable String email,
		boolean admin) implements Caller, SessionAuthorities {

	@Override
	public List<String> authorities() {
		return this.admin ? List.of("ROLE_ADMIN") : List.of();
	}

}
